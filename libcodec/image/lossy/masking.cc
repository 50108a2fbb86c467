#include "libcodec/image/lossy/masking.h"

#include <cmath>

#include "libcodec/image/lossy/model.h"

namespace cosette::lossy {
namespace {

constexpr int kSide = 1 << StepMap::kLogSide;
// The finest detail hides little, so a square is looked at in half its resolution.
constexpr int kHalfSide = kSide / 2;

// Of each quarter of a square, and of the whole.
struct Variances {
  std::array<float, 4> quarters{};
  float whole = 0;
};

void AddVariances(const float* samples, ptrdiff_t stride, Variances& variances) {
  constexpr int kQuarterSide = kHalfSide / 2;
  constexpr float kPerSample = 1.0F / (kQuarterSide * kQuarterSide);
  const float offset = samples[0];
  float mean = 0;
  float mean_square = 0;
  for (int half = 0; half < 2; ++half) {
    float sums[kHalfSide] = {};
    float squares[kHalfSide] = {};
    for (int y = 0; y < kQuarterSide; ++y, samples += 2 * stride) {
      for (int x = 0; x < kHalfSide; ++x) {
        const float* at = samples + 2 * x;
        const float value = (at[0] + at[stride] + (at[1] + at[stride + 1])) * 0.25F - offset;
        sums[x] += value;
        squares[x] += value * value;
      }
    }
    for (int side = 0; side < 2; ++side) {
      const auto average = [&](const float* columns) {
        const float* at = columns + side * kQuarterSide;
        return (at[0] + at[1] + at[2] + at[3]) * kPerSample;
      };
      variances.quarters[2 * half + side] += average(squares) - average(sums) * average(sums);
      mean += average(sums) / 4;
      mean_square += average(squares) / 4;
    }
  }
  variances.whole += mean_square - mean * mean;
}

// An error shows in inverse proportion to the variance around it plus a floor, as in SSIM.
float IdealExponent(Group group, const Variances& variances, float step) {
  // Tuned against SSIMULACRA2 on the training images. The floor is in squared 8-bit levels.
  constexpr float kFloor = 30;
  constexpr float kStrengths[kGroups] = {1.1F, 1};
  constexpr float kFlatExponent = -2;
  const auto visibility = [scale = step * step / kFloor](float variance) {
    return 1 / (1 + std::max(variance, 0.0F) * scale);
  };
  float mean = visibility(variances.whole) / 2;
  for (const float variance : variances.quarters) mean += visibility(variance) / 8;
  return kFlatExponent - kStrengths[group] * RoughLog2(mean);
}

}  // namespace

void ChooseSteps(const Planes& source, float step, Canvas& canvas) {
  for (int index = 0; index < canvas.groups(); ++index) {
    const auto group = static_cast<Group>(index);
    StepMap& map = canvas.steps(group);
    for (int row = source.top() / kSide; row < map.EndRowOfBand(source.top()); ++row) {
      for (int column = 0; column < map.columns(); ++column) {
        Variances variances;
        for (int i = 0; i < PlanesIn(group); ++i) {
          AddVariances(source.At(FirstPlane(group) + i, column * kSide, row * kSide),
                       source.stride(), variances);
        }
        const float change =
            IdealExponent(group, variances, step) - static_cast<float>(map.Expected(column, row));
        // A change costs bits, so it is rounded towards none.
        const int size = static_cast<int>(std::abs(change) + 0.1F);
        map.At(column, row) =
            static_cast<int8_t>(std::clamp(map.Expected(column, row) + (change < 0 ? -size : size),
                                           -StepMap::kMaxExponent, StepMap::kMaxExponent));
      }
    }
  }
}

}  // namespace cosette::lossy
