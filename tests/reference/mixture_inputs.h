// docs/format/learned-mixture.md: the local terms, and the network's inputs.
#pragma once

#include "tests/reference/mixture_fits.h"
#include "tests/reference/spatial_predictor.h"

namespace reference::wave {

using Misses = std::array<float, 3>;

// All of `z` but its last.
LocalSample LocalTerms(const Surroundings& around, float mean);

struct MixtureInputs {
  float unit;
  float centre;
  float moved_west;
  float moved_north;
  Floats x;
};

// `h` is what the two fits predict.
MixtureInputs MakeMixtureInputs(const Surroundings& around, Forecast start, std::array<float, 2> h,
                                const std::array<Misses, kLanes>& misses);

}  // namespace reference::wave
