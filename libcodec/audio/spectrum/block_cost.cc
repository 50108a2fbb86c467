#include "libcodec/audio/spectrum/block_cost.h"

#include <numeric>

#include "libcodec/audio/step_coder.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/audio/spectrum/block_cost.cc"
#include <hwy/foreach_target.h>

#include "libtransform/mdct/generic_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::audio::HWY_NAMESPACE {

using namespace generic::HWY_NAMESPACE;

// The model cannot foresee every dip between two peaks, so the estimate must not count on it.
constexpr float kNeighbourShare = 0.3F;

template <typename V = Wide>
float SpectrumBitsLanes(const float* spectrum, int count, float unit) {
  const float own = (1 - 2 * kNeighbourShare) / unit;
  const float neighbour = kNeighbourShare / unit;
  // One sum for each of 16 lanes, so that the order of the additions is the same at any width.
  float sums[kLanes];
  for (int lane = 0; lane < kLanes; lane += kLanesOf<V>) {
    V sum = All<V>(0);
    for (const float* bin = spectrum + lane; bin < spectrum + count; bin += kLanes) {
      const V beside = Abs(Read<V>(bin - 1)) + Abs(Read<V>(bin + 1));
      sum = sum + RoughLog2(Abs(Read<V>(bin)) * own + beside * neighbour + 1.0F);
    }
    Write(sums + lane, sum);
  }
  return std::accumulate(sums, sums + kLanes, 0.0F);
}

}  // namespace cosette::audio::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::audio {

float SpectrumBits(const float* spectrum, int count, float unit) {
  return COSETTE_DISPATCH_GENERIC(SpectrumBitsLanes)(spectrum, count, unit);
}

}  // namespace cosette::audio
#endif
