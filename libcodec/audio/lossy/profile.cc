#include "libcodec/audio/lossy/profile.h"

#include <algorithm>

#include "libtransform/mdct/rough_math.h"

namespace cosette::audio {

void Profile::Add(int bins, float power) {
  const float cell = (RoughLog2(power) / 2 - kFinest) * kCellsPerOctave;
  if (cell >= 0) bins_[std::min(static_cast<int>(cell), kCells - 1)] += static_cast<float>(bins);
}

double Profile::Estimate(Measure measure, float coarseness) const {
  // The squared error that quantising leaves, in steps.
  constexpr float kNoise = 0.085F;
  constexpr float kFarthest = 100;
  const double step_squared = RoughExp2(2 * coarseness);
  double sum = 0;
  for (int cell = 0; cell < kCells; ++cell) {
    if (bins_[cell] == 0) continue;
    const float log_level = kFinest + (cell + 0.5F) / kCellsPerOctave - coarseness;
    const float ratio = RoughExp2(std::clamp(2 * log_level, -kFarthest, kFarthest)) / kNoise;
    if (measure == Measure::kBytes) {
      sum += bins_[cell] * RoughLog2(1 + ratio * ratio / (2 + ratio)) / 2 / 8;
    } else {
      sum += bins_[cell] * step_squared * kNoise * ratio / (1 + ratio);
    }
  }
  return sum;
}

float SolveCoarseness(Measure measure, double target,
                      const std::function<double(float)>& estimate) {
  constexpr int kHalvings = 16;
  float fine = kFinest;
  float coarse = kCoarsest;
  for (int halving = 0; halving < kHalvings; ++halving) {
    const float middle = (fine + coarse) / 2;
    ((estimate(middle) > target) == (measure == Measure::kBytes) ? fine : coarse) = middle;
  }
  return (fine + coarse) / 2;
}

}  // namespace cosette::audio
