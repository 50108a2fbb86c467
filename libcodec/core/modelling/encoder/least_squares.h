// Linear least squares over samples that arrive 16 at a time.
#pragma once

#include <vector>

#include "libtransform/aligned_buffer.h"

namespace cosette::modelling {

constexpr int kSampleLanes = 16;

// Sums are kept lane by lane and added in a fixed order, so the solution has the same bits on
// every target.
class LeastSquares {
 public:
  void Begin(int term_count);

  // Room for 16 more samples: a row of kSampleLanes floats for each term, then one for the target.
  // To weight a sample, multiply its whole column by the root of the weight.
  float* AddSamples();

  // Minimises the squared error plus `ridge` times the squared weights.
  // With a `step`, they are multiples of it, each making up for the rounding of those after it.
  std::vector<float> Solve(double ridge, double step = 0);

 private:
  void Accumulate();

  int term_count_ = 0;
  int padded_rows_ = 0;
  int pending_ = 0;
  AlignedBuffer<float> batch_;
  AlignedBuffer<float> products_;
};

}  // namespace cosette::modelling
