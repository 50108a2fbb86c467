// The lane-parallel steps of spatial coding. Arrays without a stated size have kWaveLanes elements.
#pragma once

#include "libcodec/image/lossless/spatial/channel.h"

namespace cosette::image {

struct SpatialKernels {
  // The distributions of a step's pixels. Idle lanes get the scale 0.
  void (*predict)(const Channel&, const ChannelModel&, int step, float* means, float* scales);

  // These finish a step of the planes, and put a neighbour's copy in each idle lane.
  // Encoding: reads the values into `ranks` and stores the residuals.
  void (*commit_known)(const Channel&, int step, const float* means, int32_t* ranks);
  // Decoding: stores both the values and the residuals.
  void (*commit_decoded)(const Channel&, int step, const float* means, const int32_t* ranks);
  // Does the same for all steps of a plane of values whose pixels are all there.
  void (*fill_idle)(const Wavefront&, float* plane);

  // Write the 16 pixels from `lane` on as samples for modelling::LeastSquares and
  // modelling::ScaleFit. `means` and `scales` are planes from an earlier pass; sample_mean takes
  // null for both if there was none.
  void (*sample_mean)(const Channel&, int step, int lane, const float* means, const float* scales,
                      float* samples);
  void (*sample_scale)(const Channel&, int step, int lane, const float* means, float* samples);
};

SpatialKernels SelectSpatialKernels(Predictor predictor, int references);

}  // namespace cosette::image
