// Turns a step's pixels into the samples that a channel's weights are fitted to.
#pragma once

#include "libcodec/core/modelling/encoder/scale_fit.h"
#include "libcodec/methods/integer_taps/planes.h"

namespace cosette::image::taps {

// The step has its means, scales and ranks. Each adds four groups of samples.
struct SampleKernels {
  void (*sample_mean)(const Step&, modelling::LeastSquares&);
  // The terms are scaled so that their weights come out in the units of a file.
  void (*sample_scale)(const Step&, modelling::ScaleFit&);
};

SampleKernels SelectSampleKernels(Predictor predictor, int references);

}  // namespace cosette::image::taps
