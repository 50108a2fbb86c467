#include "libcodec/core/wave/kernels.h"

#include "libcodec/core/modelling/log_scale.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/core/wave/kernels.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/wave/terms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::wave::HWY_NAMESPACE {

template <typename F>
HWY_INLINE void StoreOrRepeat(float* plane, Place place, int lane, F value) {
  float* here = plane + place.index + lane;
  if (place.limits != nullptr) {
    const F repeat = Select(Load<F>(place.limits + lane) < 0.0F, Load<F>(here + kWest),
                            Load<F>(here + kNorthEast));
    value = IfPixel(place, lane, value, repeat);
  }
  Store(here, value);
}

template <typename F, typename Here>
HWY_INLINE F MeanOf(const Here& terms, const float* weight) {
  // Terms go to the two sums in turn, which halves the chain of additions.
  F sum = Splat<F>(0);
  F other = terms.base();
  const auto add = [&](F product) HWY_ATTR { sum = std::exchange(other, sum + product); };
  const auto add_gated = [&](F gate, const F* taps) HWY_ATTR {
    F filtered = taps[0] * *weight++;
    Unrolled<Here::kCounts.gated_taps() - 1>(
        [&](int k) HWY_ATTR { filtered = filtered + taps[k + 1] * *weight++; });
    add(gate * filtered);
  };
  terms.ForMean([&](F term) HWY_ATTR { add(term * *weight++); }, add_gated);
  return sum + other;
}

template <typename F, Predictor kPredictor, int kReferences>
HWY_FLATTEN void FindMeans(const Channel& channel, const ChannelModel& model, Step& step) {
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const Terms<F, kPredictor, kReferences> terms(channel, step.place.index + lane);
    Store(step.means + lane, MeanOf<F>(terms, model.mean_weights.data()));
  }
}

template <typename F, Predictor kPredictor, int kReferences>
HWY_FLATTEN void FindScales(const Channel& channel, const ChannelModel& model, Step& step) {
  const Place place = step.place;
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const float* weight = model.scale_weights.data();
    F units = Splat<F>(*weight++ * kUnitsPerOctave);
    Terms<F, kPredictor, kReferences>(channel, place.index + lane)
        .ForScale(Load<F>(step.means + lane),
                  [&](F term) HWY_ATTR { units = units + term * *weight++; });
    units = Clamp(units, modelling::kMinLogScale * kUnitsPerOctave,
                  modelling::kMaxLogScale * kUnitsPerOctave);
    Store(step.scales + lane,
          IfPixel(place, lane, BitCast<F>(Truncate(units) + kBitsOfOne), Splat<F>(0)));
  }
}

template <typename F = Floats>
void Commit(const Channel& channel, Step& step) {
  const Channel planes = channel;
  const Place place = step.place;
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const IntsOf<F> rank =
        Clamp(Load<IntsOf<F>>(step.ranks + lane), 0, static_cast<int32_t>(planes.highest));
    const F value = ToFloats(rank);
    const F residual = value - Clamp(Load<F>(step.means + lane), 0, planes.highest);
    Store(step.ranks + lane, rank);
    StoreOrRepeat(planes.values, place, lane, value);
    StoreOrRepeat(planes.residuals, place, lane, residual);
  }
}

template <typename F = Floats>
void StoreResiduals(const Channel& channel, Step& step) {
  const Channel planes = channel;
  const Place place = step.place;
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const F mean = Clamp(Load<F>(step.means + lane), 0, planes.highest);
    StoreOrRepeat(planes.residuals, place, lane,
                  Load<F>(planes.values + place.index + lane) - mean);
  }
}

template <typename F, int kReferences>
std::pair<Filter::Kernel, Filter::Kernel> KernelsWith(Predictor predictor) {
  using enum Predictor;
  constexpr int kQuickReferences = std::min(kReferences, 1);
  if (predictor == kQuick) {
    return {FindMeans<F, kQuick, kQuickReferences>, FindScales<F, kQuick, 0>};
  }
  // The others have the same scale terms, which use one reference.
  return {predictor == kWide    ? FindMeans<F, kWide, kReferences>
          : predictor == kGated ? FindMeans<F, kGated, kReferences>
                                : FindMeans<F, kLinear, kReferences>,
          FindScales<F, kLinear, kQuickReferences>};
}

template <typename F = Floats>
std::pair<Filter::Kernel, Filter::Kernel> KernelsFor(Predictor predictor, int references) {
  if (references == 0) return KernelsWith<F, 0>(predictor);
  return references == 1 ? KernelsWith<F, 1>(predictor) : KernelsWith<F, 2>(predictor);
}

}  // namespace cosette::image::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::wave {

Filter::Filter(const ChannelModel& model) : model_(&model) {
  std::tie(find_means_, find_scales_) =
      COSETTE_DISPATCH(KernelsFor)(model.predictor, model.references);
}

CommitKernel SelectCommitKernel() { return COSETTE_DISPATCH(Commit); }
CommitKernel SelectResidualKernel() { return COSETTE_DISPATCH(StoreResiduals); }

}  // namespace cosette::image::wave
#endif
