// docs/format/learned-mixture.md: the local fits.
#pragma once

#include "tests/reference/wavefront.h"

namespace reference::wave {

constexpr int kLocalTerms = 10;
// `z` or `y`: the terms, and then what they are to predict.
using LocalSample = std::array<float, kLocalTerms + 1>;

class LocalFit {
 public:
  struct Settings {
    int interval;
    float keep;
    float ridge;
    float fade;
  };

  explicit LocalFit(Settings settings) : settings_(settings) {}

  // `h`.
  float Predict(int lane, const LocalSample& z) const;
  // Takes the `y` of every lane, after each step.
  void Learn(const std::array<LocalSample, kLanes>& y);

 private:
  using Triangle = std::array<LocalSample, kLocalTerms + 1>;
  using Weights = std::array<float, kLocalTerms>;

  Triangle Pooled(int lane) const;
  Weights Solve(Triangle l) const;

  Settings settings_;
  std::vector<std::array<LocalSample, kLanes>> waiting_;
  std::vector<Triangle> sums_ = std::vector<Triangle>(kLanes);
  std::vector<Weights> weights_ = std::vector<Weights>(kLanes);
};

}  // namespace reference::wave
