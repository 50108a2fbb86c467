// The lane-parallel parts of a step of integer taps.
#pragma once

#include "libcodec/methods/integer_taps/planes.h"

namespace cosette::image::taps {

struct Kernels {
  // Finds the step's means and scales.
  void (*predict)(Step&);
  // Stores its ranks, or a neighbour's in each idle lane, and their errors.
  void (*commit)(Step&);
};

Kernels SelectKernels(Predictor predictor, int references);
Weights WeightsOf(const ChannelModel& model);

}  // namespace cosette::image::taps
