// The memory of a pass. Each tick has a row, with every plane of every channel side by side, so any
// neighbour in any plane is at a fixed offset from the pixel.
#pragma once

#include "libcodec/core/wave/wavefront.h"
#include "libcodec/methods/integer_taps/model.h"

namespace cosette::image::taps {

using wave::kMaxChannels;
using wave::kWaveLanes;

// The ranks; the sizes of their errors; and a running average of those.
enum Plane { kValues, kErrors, kTrend, kPlanes };

constexpr int kPlanePitch = 96;
constexpr int kChannelPitch = kPlanes * kPlanePitch;
constexpr int kTickPitch = kMaxChannels * kChannelPitch;
// From a channel's pixel to the same one of the channel before it.
constexpr int kToReference = -kChannelPitch - wave::kChannelLag * kTickPitch;

constexpr int Offset(int dx, int dy) { return (dx + wave::kWaveLag * dy) * kTickPitch + dy; }

// Means are held less this, so that those from -128 to 383 fit.
constexpr int16_t kMiddle = 128 * kOne;

// The weights of a channel as the kernels read them, each in both halves of a word.
struct Weights {
  // Of each plane's pixel to the north, which the other taps are measured from.
  int32_t north[1 + wave::kMaxReferences];
  int32_t mean[kMostMeanTerms];
  int32_t scale[1 + kMostScaleTerms];
};

// A channel's step. Each array has one element a lane.
struct Step {
  // In units of 2^-7. The means are less kMiddle, and the scale is 0 in idle lanes.
  alignas(64) int16_t means[kWaveLanes];
  alignas(64) int16_t scales[kWaveLanes];
  alignas(64) int32_t ranks[kWaveLanes];
  // The first lane's value.
  int16_t* here;
  const int16_t* limits;  // see Wavefront::limits
  // Where the last lanes of each plane wait for the band below; `first_band` if none do yet.
  int16_t* waiting;
  int16_t* waited;  // the step before's
  bool first_band;
  int16_t highest;
  entropy::Shape shape{0};
  Weights weights;
};

}  // namespace cosette::image::taps
