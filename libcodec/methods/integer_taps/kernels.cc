#include "libcodec/methods/integer_taps/kernels.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/integer_taps/kernels.cc"
#include <hwy/foreach_target.h>

#include "libcodec/methods/integer_taps/terms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::taps::HWY_NAMESPACE {

template <typename F>
using TwoAbreast = AbreastOf<ShortsOf<F>, kWaveLanes, 2>;

template <typename S>
HWY_INLINE auto HasPixel(const int16_t* limits, int lane) {
  return Load<S>(&wave::kLaneNumbers<int16_t>[lane]) < Load<S>(limits + lane);
}

template <typename F, Predictor kPredictor, int kReferences>
HWY_FLATTEN void Predict(Step& step) {
  using S = TwoAbreast<F>;
  const Weights& weights = step.weights;
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<S>) {
    const Terms<S, kPredictor, kReferences> terms(step.here + lane);
    // The sum wraps around, so the differences from the north need not be taken.
    S mean = Splat<S>(-kMiddle);
    S other = Splat<S>(0);
    const auto add = [&](S term, int32_t weight) HWY_ATTR {
      mean = std::exchange(other, mean + term * SplatDoubled<S>(weight));
    };
    Unrolled<1 + kReferences>(
        [&](int source) HWY_ATTR { add(terms.Value(source, kN), weights.north[source]); });
    const int32_t* weight = weights.mean;
    terms.ForTaps([&](int, S value) HWY_ATTR { add(value, *weight++); });
    terms.ForShaped([&](S term) HWY_ATTR { add(term, *weight++); });
    mean = mean + other;
    Store(step.means + lane, mean);

    weight = weights.scale;
    S scale = SplatDoubled<S>(*weight++);
    terms.ForScale(Within(mean, step.highest), [&](S term) HWY_ATTR {
      scale = SaturatedAdd(scale, MulFixedPoint15(term, SplatDoubled<S>(*weight++)));
    });
    scale = Max(scale, kLeastScale);
    if (step.limits != nullptr) scale = Select(HasPixel<S>(step.limits, lane), scale, Splat<S>(0));
    Store(step.scales + lane, scale);
  }
}

// Above the first lane come the last lanes of the band before. The first band has none, and no
// band has anything below it yet: there the outer lane is repeated.
// A load from the end of a vector that was just stored is slow, so what can wait a tick does.
HWY_INLINE void FillBorders(const Step& step) {
  constexpr int kBorder = wave::kWaveBorder;
  int16_t* const here = step.here;
  int16_t* const before = here - kTickPitch;
  const int16_t* const waiting = step.waiting;
  int16_t* const waited = step.waited;
  for (int plane = 0; plane < kPlanes; ++plane) {
    int16_t* lanes = here + plane * kPlanePitch;
    if (step.first_band) {
      std::fill_n(lanes - kBorder, kBorder, lanes[0]);
    } else {
      std::memcpy(lanes - kBorder, waiting + plane * kBorder, sizeof(int16_t) * kBorder);
    }
    std::memcpy(waited + plane * kBorder, before + plane * kPlanePitch + kWaveLanes - kBorder,
                sizeof(int16_t) * kBorder);
  }
  here[kWaveLanes] = here[kWaveLanes - 1];
  before[kErrors * kPlanePitch + kWaveLanes] = before[kErrors * kPlanePitch + kWaveLanes - 1];
}

template <typename F>
HWY_FLATTEN void Commit(Step& step) {
  using S = ShortsOf<F>;
  constexpr int16_t kEighth = 1 << 12;
  int16_t* const here = step.here;
  const int16_t highest = step.highest;
  const int16_t* limits = step.limits;
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<S>) {
    S value = LoadNarrowed<S>(step.ranks + lane);
    if (limits != nullptr) {
      const S repeat = Select(Load<S>(limits + lane) < Splat<S>(0), Load<S>(here + lane + kW),
                              Load<S>(here + lane + kN + kE));
      value = Select(HasPixel<S>(limits, lane), value, repeat);
    }
    const S error =
        Abs(ShiftLeft<kFractionBits>(value) - Within(Load<S>(step.means + lane), highest));
    Store(here + lane, value);
    Store(here + lane + kErrors * kPlanePitch, error);
    const S trend = Terms<S, Predictor::kQuick, 0>(here + lane).Trend();
    Store(here + lane + kTrend * kPlanePitch,
          trend + MulFixedPoint15(error - trend, Splat<S>(kEighth)));
  }
  FillBorders(step);
}

template <typename F = Floats>
Kernels KernelsFor(Predictor predictor, int references) {
  using enum Predictor;
  if (predictor == kQuick) {
    return {references == 0 ? Predict<F, kQuick, 0> : Predict<F, kQuick, 1>, Commit<F>};
  }
  return {references == 0   ? Predict<F, kLinear, 0>
          : references == 1 ? Predict<F, kLinear, 1>
                            : Predict<F, kLinear, 2>,
          Commit<F>};
}

}  // namespace cosette::image::taps::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::taps {

Kernels SelectKernels(Predictor predictor, int references) {
  return COSETTE_DISPATCH(KernelsFor)(predictor, references);
}

Weights WeightsOf(const ChannelModel& model) {
  const auto doubled = [](int weight) {
    return simd::HWY_NAMESPACE::Doubled(static_cast<int16_t>(weight));
  };
  const TermCounts counts = CountTaps(model.predictor, model.references);
  Weights weights{};
  std::array<int, 1 + wave::kMaxReferences> north = {kOne};
  for (int k = 0; k < counts.taps(); ++k) {
    north[k < counts.own_taps ? 0 : 1 + (k - counts.own_taps) / counts.reference_taps] -=
        model.mean_weights[k];
  }
  std::ranges::transform(north, weights.north, doubled);
  std::ranges::transform(model.mean_weights, weights.mean, doubled);
  for (int k = 0; k <= counts.scale; ++k) {
    weights.scale[k] =
        doubled(model.scale_weights[k] * (k == 0 ? 1 : 1 << (15 - kScaleWeightBits)));
  }
  return weights;
}

}  // namespace cosette::image::taps
#endif
