// Fits a model of the scale, and the shape that goes with it, to the lane coder's own likelihood.
#pragma once

#include <span>

#include "libcodec/core/modelling/encoder/least_squares.h"

namespace cosette::modelling {

class ScaleFit {
 public:
  // The rows of a group of samples, each of kSampleLanes floats. A value's cell reaches from kLow
  // to kHigh, measured from its mean; kUse is 1 or, for a lane to be ignored, 0.
  enum Row { kLow, kHigh, kUse, kFirstTerm };

  // What weights . terms is: the scale's binary logarithm, or the scale, whose weights are then
  // expected to be some tens or hundreds.
  enum class Link { kLog, kLinear };

  void Begin(int term_count, size_t max_groups, Link link = Link::kLog);
  float* AddSamples();

  // Improves both from the values that they have, by `rounds` steps of Fisher scoring.
  void Refine(int rounds, std::span<float> weights, float& curvature);

 private:
  Link link_ = Link::kLog;
  int term_count_ = 0;
  size_t groups_ = 0;
  AlignedBuffer<float> samples_;
  LeastSquares step_;
};

}  // namespace cosette::modelling
