#include "libcodec/methods/learned_mixture/mixture.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/learned_mixture/mixture.cc"
#include <hwy/foreach_target.h>

#include "libcodec/methods/learned_mixture/mixture-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::mixture::HWY_NAMESPACE {

// The outputs come in groups, each with one for each part. The filter follows.
constexpr int kWeightOutputs = 0;
constexpr int kShiftOutputs = kParts;
constexpr int kScaleOutputs = 2 * kParts;
constexpr int kFilterOutputs = 3 * kParts;
constexpr float kFilterGain = 0.5F;
// Added to the outputs, so that the parts differ from the start.
constexpr float kStartingLogWeights[kParts] = {0, -1, -4, -4};
constexpr float kStartingLogScales[kParts] = {-0.5F, 0.5F, -1.5F, -1.5F};

constexpr float kShiftGains[kParts] = {1, 1, 0.25F, 0.25F};
constexpr float kScaleFloor = 1.0F / 32;

template <typename F = Floats>
void MixLanes(const Anchors& anchors, const Row* inputs, const Row* outputs, Mixture& mixture,
              float* means) {
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const auto output = [&](int index) HWY_ATTR {
      return Clamp(Load<F>(outputs[index].lanes + lane), -12, 12);
    };
    const F unit = Load<F>(anchors.scale.lanes + lane) + kUnitFloor;
    F weights[kParts];
    F total = Splat<F>(0);
    for (int part = 0; part < kParts; ++part) {
      weights[part] = LinearExp2(output(kWeightOutputs + part) + kStartingLogWeights[part]);
      total = total + weights[part];
    }
    F filtered = Splat<F>(0);
    for (int k = 0; k < kFilterTaps; ++k)
      filtered = filtered + Load<F>(outputs[kFilterOutputs + k].lanes + lane) *
                                Load<F>(inputs[k].lanes + lane);
    F mean = Splat<F>(0);
    for (int part = 0; part < kParts; ++part) {
      const F weight = weights[part] / total;
      F shift = output(kShiftOutputs + part) * kShiftGains[part];
      if (part < 2) shift = shift + filtered * kFilterGain;
      const F place = Load<F>(anchors.places[std::max(part - 1, 0)].lanes + lane) + shift * unit;
      const F scale = unit * LinearExp2(output(kScaleOutputs + part) + kStartingLogScales[part]);
      Store(mixture.weights[part].lanes + lane, weight);
      Store(mixture.means[part].lanes + lane, place);
      Store(mixture.inverse_scales[part].lanes + lane, 1.0F / (scale + kScaleFloor));
      mean = mean + weight * place;
    }
    Store(means + lane, mean);
  }
}

template <typename F = Floats>
void CellLanes(const Anchors& anchors, const int32_t* ranks, float highest, Cells& cells) {
  using I = IntsOf<F>;
  constexpr float kUnbounded = 1e9F;
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const I raw = RawBits(Load<F>(anchors.scale.lanes + lane));
    const I first = (Clamp(Load<I>(ranks + lane), 0, static_cast<int32_t>(highest)) >> raw) << raw;
    const F next = ToFloats(first + (Splat<I>(1) << raw));
    Store(cells.low.lanes + lane, Select(first > 0, ToFloats(first) - 0.5F, Splat<F>(-kUnbounded)));
    Store(cells.high.lanes + lane, Select(next > highest, Splat<F>(kUnbounded), next - 0.5F));
  }
}

// A part's probability of a cell, and its slopes.
template <typename F>
struct Fit {
  F probability;
  F by_mean;  // for a shift of one scale
  F by_log_scale;
};

// The cell's ends are in scales from the mean.
template <typename F>
HWY_INLINE Fit<F> FitOf(F low, F high) {
  F below[2], density[2], stretch[2];
  // Floats are exact in the lower tail.
  const auto mirrored = low + high > 0.0F;
  const F ends[] = {Select(mirrored, Neg(high), low), Select(mirrored, Neg(low), high)};
  for (int side = 0; side < 2; ++side) {
    const F x = Clamp(ends[side], -kFarthest, kFarthest);
    const F a = Abs(x);
    const F root = TailRoot(a);
    const F tail = (root * root) * (root * root) * 0.5F;
    below[side] = Select(x < 0.0F, tail, 1.0F - tail);
    density[side] =
        tail * root * ((a * a * (16 * kTailTerms[2]) + 8 * kTailTerms[1]) * a + 4 * kTailTerms[0]);
    stretch[side] = density[side] * x;
  }
  const F by_mean = density[0] - density[1];
  return {below[1] - below[0], Select(mirrored, Neg(by_mean), by_mean), stretch[0] - stretch[1]};
}

template <typename F = Floats>
void SlopeLanes(const Anchors& anchors, const Row* inputs, const Row* outputs,
                const Mixture& mixture, const Cells& cells, Row* slopes, Row& probabilities) {
  constexpr float kLn2 = 0.693147F;
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const auto of = [&](const Row& row) HWY_ATTR { return Load<F>(row.lanes + lane); };
    Fit<F> fits[kParts];
    F total = Splat<F>(0x1p-30F);
    COSETTE_KEEP_ROLLED for (int part = 0; part < kParts; ++part) {
      const F mean = of(mixture.means[part]);
      const F inverse = of(mixture.inverse_scales[part]);
      fits[part] = FitOf((of(cells.low) - mean) * inverse, (of(cells.high) - mean) * inverse);
      total = total + fits[part].probability * of(mixture.weights[part]);
    }
    Store(probabilities.lanes + lane, total);
    // The pull on large outputs keeps them from running away.
    const auto put = [&](int output, F slope) HWY_ATTR {
      const F excess = of(outputs[output]) - Clamp(of(outputs[output]), -6, 6);
      Store(slopes[output].lanes + lane,
            SelectOrZero(of(anchors.scale) > 0.0F, Clamp(slope - excess * 0x1p-4F, -4, 4)));
    };
    F by_filter = Splat<F>(0);
    COSETTE_KEEP_ROLLED for (int part = 0; part < kParts; ++part) {
      const F weight = of(mixture.weights[part]);
      const F inverse = of(mixture.inverse_scales[part]);
      const F share = weight / total;
      put(kWeightOutputs + part, (share * fits[part].probability - weight) * kLn2);
      const F by_shift = share * fits[part].by_mean * inverse * (of(anchors.scale) + kUnitFloor);
      if (part < 2) by_filter = by_filter + by_shift;
      put(kShiftOutputs + part, by_shift * kShiftGains[part]);
      put(kScaleOutputs + part,
          share * fits[part].by_log_scale * (1.0F - inverse * kScaleFloor) * kLn2);
    }
    by_filter = Clamp(by_filter, -4, 4) * kFilterGain;
    for (int k = 0; k < kFilterTaps; ++k) put(kFilterOutputs + k, by_filter * of(inputs[k]));
  }
}

}  // namespace cosette::image::mixture::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::mixture {

void MakeMixture(const Anchors& anchors, const Row* inputs, const Row* outputs, Mixture& mixture,
                 float* means) {
  COSETTE_DISPATCH(MixLanes)(anchors, inputs, outputs, mixture, means);
}

void FindCells(const Anchors& anchors, const int32_t* ranks, float highest, Cells& cells) {
  COSETTE_DISPATCH(CellLanes)(anchors, ranks, highest, cells);
}

void FindSlopes(const Anchors& anchors, const Row* inputs, const Row* outputs,
                const Mixture& mixture, const Cells& cells, Row* slopes, Row& probabilities) {
  COSETTE_DISPATCH(SlopeLanes)(anchors, inputs, outputs, mixture, cells, slopes, probabilities);
}

}  // namespace cosette::image::mixture
#endif
