#include "tests/reference/mixture_fits.h"

namespace reference::wave {

float LocalFit::Predict(int lane, const LocalSample& z) const {
  float h = 0;
  for (int i = 0; i < kLocalTerms; ++i) h += z[i] * weights_[lane][i];
  return h;
}

void LocalFit::Learn(const std::array<LocalSample, kLanes>& y) {
  waiting_.push_back(y);
  if (std::ssize(waiting_) < settings_.interval) return;
  for (int lane = 0; lane < kLanes; ++lane) {
    for (int i = 0; i <= kLocalTerms; ++i) {
      for (int j = 0; j <= i; ++j) {
        float& sum = sums_[lane][i][j];
        sum *= settings_.keep;
        for (const auto& step : waiting_) sum += step[lane][i] * step[lane][j];
      }
    }
  }
  waiting_.clear();
  for (int lane = 0; lane < kLanes; ++lane) weights_[lane] = Solve(Pooled(lane));
}

LocalFit::Triangle LocalFit::Pooled(int lane) const {
  static constexpr Triangle kNothing{};
  Triangle l = sums_[lane];
  float f = 1;
  for (int k = 1; k <= 6; ++k) {
    f *= settings_.fade;
    const Triangle& above = lane - k >= 0 ? sums_[lane - k] : kNothing;
    const Triangle& below = k <= 2 && lane + k < kLanes ? sums_[lane + k] : kNothing;
    for (int i = 0; i <= kLocalTerms; ++i) {
      for (int j = 0; j <= i; ++j) l[i][j] += (above[i][j] + below[i][j]) * f;
    }
  }
  return l;
}

LocalFit::Weights LocalFit::Solve(Triangle l) const {
  Weights diagonal{};
  for (int j = 0; j < kLocalTerms; ++j) {
    Weights s{};
    float d = l[j][j] * (1 + 1.0F / 8192) + settings_.ridge;
    for (int k = 0; k < j; ++k) {
      s[k] = l[j][k] * diagonal[k];
      d -= s[k] * l[j][k];
    }
    diagonal[j] = std::max(d, settings_.ridge);
    for (int i = j + 1; i <= kLocalTerms; ++i) {
      for (int k = 0; k < j; ++k) l[i][j] -= l[i][k] * s[k];
      l[i][j] *= 1 / diagonal[j];
    }
  }
  Weights w{};
  for (int i = kLocalTerms - 1; i >= 0; --i) {
    w[i] = Clamp(l[kLocalTerms][i], -4.0F, 4.0F);
    for (int k = 0; k < i; ++k) l[kLocalTerms][k] -= l[i][k] * w[i];
  }
  return w;
}

}  // namespace reference::wave
