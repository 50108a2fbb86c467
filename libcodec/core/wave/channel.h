// The planes that the coding of one channel reads and writes.
#pragma once

#include <array>

#include "libcodec/core/entropy/distribution.h"
#include "libcodec/core/wave/model.h"
#include "libcodec/core/wave/wavefront.h"

namespace cosette::image::wave {

// Where the lanes of a step are.
struct Place {
  int index;            // into the planes
  const float* limits;  // see Wavefront::limits
};

// The step at hand. Each array has one element a lane.
struct Step {
  alignas(64) float means[kWaveLanes];
  // 0 in idle lanes.
  alignas(64) float scales[kWaveLanes];
  alignas(64) int32_t ranks[kWaveLanes];
  Place place;
  int number;
};

struct Channel {
  float highest = 0;     // ranks run from 0 to this
  bool bounded = false;  // whether the entropy coder knows that
  float* values = nullptr;
  // Each value less its mean, the mean having been brought within the ranks.
  float* residuals = nullptr;
  // Finished channels, the latest first.
  std::array<const float*, kMaxReferences> reference_values{};
  std::array<const float*, kMaxReferences> reference_residuals{};
  std::array<float, kMaxReferences> reference_highest{};

  entropy::Bounds bounds() const {
    return bounded ? entropy::Bounds{0, static_cast<int32_t>(highest)} : entropy::Bounds{};
  }
};

constexpr int kWest = WaveOffset(-1, 0);
constexpr int kNorth = WaveOffset(0, -1);
constexpr int kEast = WaveOffset(1, 0);
constexpr int kSouth = WaveOffset(0, 1);
constexpr int kNorthWest = kNorth + kWest;
constexpr int kNorthEast = kNorth + kEast;

}  // namespace cosette::image::wave
