// Turns pixels into the samples that a channel's model is fitted to.
#pragma once

#include "libcodec/core/wave/channel.h"

namespace cosette::image::wave {

// Write the 16 pixels of a step from `lane` on as samples for modelling::LeastSquares and
// modelling::ScaleFit. The planes are those of a survey.
struct SampleKernels {
  void (*sample_mean)(const Channel&, const Step&, int lane, float* samples);
  void (*sample_scale)(const Channel&, const Step&, int lane, float* samples);
};

// Not for the quick predictor, which is not fitted.
SampleKernels SelectSampleKernels(Predictor predictor, int references);

}  // namespace cosette::image::wave
