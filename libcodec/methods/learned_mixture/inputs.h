// What the local fits and the network see of a step's pixels.
#pragma once

#include "libcodec/core/wave/channel.h"
#include "libcodec/methods/learned_mixture/local_fit.h"
#include "libcodec/methods/learned_mixture/mixture.h"

namespace cosette::image::mixture {

constexpr int kLocalFits = 2;

struct Locals {
  std::array<Row, kLocalTerms> terms;
  // The wide predictor's mean, and what each fit would add to it.
  Row mean;
  std::array<Row, kLocalFits> shifts;
  // For learning: each value less `mean`, and how much it counts.
  Row target;
  Row gain;
  // The running size of the error of `mean` and of each fit, after a lane of border.
  std::array<std::array<float, 1 + kWaveLanes>, 1 + kLocalFits> misses;
  // Each lane's column.
  std::array<int32_t, kWaveLanes> columns;
};

// Fills the terms and the mean.
void ListLocalTerms(const wave::Channel& channel, int references, const wave::Step& step,
                    Locals& locals);
// Follows the local fits' predictions.
void Describe(const wave::Channel& channel, int references, const wave::Step& step,
              const Locals& locals, Anchors& anchors, Row* inputs);
// Once the step has its ranks: fills the target and the gain, and updates the misses.
void Measure(const wave::Channel& channel, const wave::Step& step, Locals& locals);

}  // namespace cosette::image::mixture
