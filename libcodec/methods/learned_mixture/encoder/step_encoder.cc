#include "libcodec/methods/learned_mixture/encoder/step_encoder.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/learned_mixture/encoder/step_encoder.cc"
#include <hwy/foreach_target.h>

#include "libcodec/methods/learned_mixture/mixture-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::mixture::HWY_NAMESPACE {

template <typename F = Floats>
void EncodeLanes(entropy::LaneEncoder& coder, const Anchors& anchors, const Mixture& mixture,
                 int32_t highest, const int32_t* ranks) {
  using I = IntsOf<F>;
  alignas(64) int32_t firsts[kWaveLanes];
  int32_t* row = coder.AddRow();
  I any_raw = Splat<I>(0);
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const F scale = Load<F>(anchors.scale.lanes + lane);
    const I raw = RawBits(scale);
    const I first = (Load<I>(ranks + lane) >> raw) << raw;
    const I start = SlotsBelow<F>(mixture, lane, first, highest);
    const I end = SlotsBelow<F>(mixture, lane, first + (Splat<I>(1) << raw), highest);
    Store(row + lane, Select(scale > 0.0F, PackIntervals(start, end - start),
                             Splat<I>(entropy::kIdleInterval)));
    Store(firsts + lane, first);
    any_raw = any_raw | raw;
  }
  coder.AddEscapes(row, firsts);
  if (AllTrue<I>(any_raw == 0)) return;

  row = coder.AddRow();
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const I spare = entropy::kSlotBits - RawBits(Load<F>(anchors.scale.lanes + lane));
    Store(row + lane, PackIntervals((Load<I>(ranks + lane) - Load<I>(firsts + lane)) << spare,
                                    Splat<I>(1) << spare));
  }
}

}  // namespace cosette::image::mixture::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::mixture {

void EncodeRanks(entropy::LaneEncoder& coder, const Anchors& anchors, const Mixture& mixture,
                 int32_t highest, const int32_t* ranks) {
  COSETTE_DISPATCH(EncodeLanes)(coder, anchors, mixture, highest, ranks);
}

}  // namespace cosette::image::mixture
#endif
