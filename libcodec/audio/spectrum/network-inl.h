// Runs a Network on one set of features in each lane.

#if defined(COSETTE_AUDIO_NETWORK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_AUDIO_NETWORK_INL_H
#undef COSETTE_AUDIO_NETWORK_INL_H
#else
#define COSETTE_AUDIO_NETWORK_INL_H
#endif

#include "libcodec/audio/spectrum/network.h"
#include "libcodec/audio/step_coder.h"
#include "libtransform/mdct/generic_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::audio::HWY_NAMESPACE {

using namespace generic::HWY_NAMESPACE;

using Lanes = float[kLanes];

template <typename V>
class NetworkRunner {
 public:
  // Takes in the features that stay the same through a run.
  NetworkRunner(const Network& network, const Lanes* features)
      : network_(network),
        first_(network.weights.data()),
        second_(first_ + (network.inputs + 1) * network.first_width),
        last_(second_ + (network.first_width + 1) * network.second_width) {
    for (int unit = 0; unit < network.first_width; ++unit) {
      for (int lane = 0; lane < kLanes; lane += kLanesOf<V>) {
        V sum = All<V>(first_[unit]);
        for (int input = 0; input < kFirstRunningFeature; ++input) {
          sum = sum +
                Read<V>(features[input] + lane) * first_[(input + 1) * network.first_width + unit];
        }
        Write(fixed_sums_[unit] + lane, sum);
      }
    }
  }

  HWY_INLINE V Run(const Lanes* features, int lane) {
    const int width = network_.first_width;
    V sums[kGranule];
    for (int unit = 0; unit < width; unit += kGranule) {
      for (int i = 0; i < kGranule; ++i) sums[i] = Read<V>(fixed_sums_[unit + i] + lane);
      Accumulate(features + kFirstRunningFeature, network_.inputs - kFirstRunningFeature, lane,
                 first_ + (kFirstRunningFeature + 1) * width + unit, width, sums);
      for (int i = 0; i < kGranule; ++i) Write(hidden_[unit + i] + lane, Max(sums[i], All<V>(0)));
    }
    V output = All<V>(last_[0]);
    for (int unit = 0; unit < network_.second_width; unit += kGranule) {
      for (int i = 0; i < kGranule; ++i) sums[i] = All<V>(second_[unit + i]);
      Accumulate(hidden_, width, lane, second_ + network_.second_width + unit,
                 network_.second_width, sums);
      for (int i = 0; i < kGranule; ++i) sums[i] = Max(sums[i], All<V>(0)) * last_[1 + unit + i];
      output = output + (((sums[0] + sums[1]) + (sums[2] + sums[3])) +
                         ((sums[4] + sums[5]) + (sums[6] + sums[7])));
    }
    return output;
  }

 private:
  static constexpr int kGranule = Network::kWidthGranule;

  static HWY_INLINE void Accumulate(const Lanes* inputs, int count, int lane, const float* weights,
                                    int stride, V (&sums)[kGranule]) {
    for (int input = 0; input < count; ++input, weights += stride) {
      const V value = Read<V>(inputs[input] + lane);
      for (int i = 0; i < kGranule; ++i) sums[i] = sums[i] + value * weights[i];
    }
  }

  HWY_ALIGN_MAX Lanes fixed_sums_[Network::kWidest];
  Lanes hidden_[Network::kWidest];
  const Network& network_;
  const float* first_;
  const float* second_;
  const float* last_;
};

}  // namespace cosette::audio::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
