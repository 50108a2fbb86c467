#include "libcodec/methods/learned_mixture/step_decoder.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/learned_mixture/step_decoder.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/entropy/lane_decoder-inl.h"
#include "libcodec/methods/learned_mixture/mixture-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::mixture::HWY_NAMESPACE {

using entropy::kSlots;

template <typename F = Floats>
void DecodeLanes(entropy::LaneDecoder& coder, const Anchors& anchors, const Mixture& mixture,
                 int32_t highest, int32_t* ranks) {
  using I = IntsOf<F>;
  alignas(64) Found found;
  alignas(64) int32_t ends[kWaveLanes];
  const auto slot_of = [&](int lane)
                           HWY_ATTR { return Load<I>(&coder.states[lane]) & (kSlots - 1); };
  const auto raw_of = [&](int lane)
                          HWY_ATTR { return RawBits(Load<F>(anchors.scale.lanes + lane)); };
  std::fill_n(ranks, kWaveLanes, 0);
  std::fill_n(found.rests, kWaveLanes, 0);
  std::fill_n(ends, kWaveLanes, entropy::kValueSlots);
  // A binary search, from the highest bit. The rests hold the starts meanwhile.
  for (auto bit = static_cast<int32_t>(std::bit_floor(static_cast<uint32_t>(highest))); bit > 0;
       bit /= 2) {
    COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
      const I rank = Load<I>(ranks + lane);
      const I below = SlotsBelow<F>(mixture, lane, rank + bit, highest);
      const auto coded = (Splat<I>(bit) >> raw_of(lane)) > 0;
      const auto too_high = below > slot_of(lane);
      Store(ranks + lane, Select(AndNot(too_high, coded), rank + bit, rank));
      Store(found.rests + lane,
            Select(AndNot(too_high, coded), below, Load<I>(found.rests + lane)));
      Store(ends + lane, Select(And(too_high, coded), below, Load<I>(ends + lane)));
    }
  }
  I any_raw = Splat<I>(0);
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const auto active = Load<F>(anchors.scale.lanes + lane) > 0.0F;
    const I start = SelectOrZero(active, Load<I>(found.rests + lane));
    Store(found.counts + lane, Select(active, Load<I>(ends + lane) - start, Splat<I>(kSlots)));
    Store(found.rests + lane, slot_of(lane) - start);
    any_raw = any_raw | raw_of(lane);
  }
  // Only an escape's slot is outside the interval that was found.
  for (uint64_t escaped = WrongLanes<F>(found, kWaveLanes); escaped != 0; escaped &= escaped - 1) {
    const int lane = std::countr_zero(escaped);
    const entropy::FoundSymbol symbol = coder.TakeEscape(lane);
    ranks[lane] = std::clamp(symbol.value, 0, highest);
    found.counts[lane] = symbol.count;
    found.rests[lane] = symbol.rest;
  }
  Advance<I>(coder, found, kWaveLanes);
  coder.CheckWords();
  if (AllTrue<I>(any_raw == 0)) return;

  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const I spare = entropy::kSlotBits - raw_of(lane);
    Store(ranks + lane, Load<I>(ranks + lane) + (slot_of(lane) >> spare));
    Store(found.counts + lane, Splat<I>(1) << spare);
    Store(found.rests + lane, slot_of(lane) & LowMask(spare));
  }
  Advance<I>(coder, found, kWaveLanes);
  coder.CheckWords();
}

}  // namespace cosette::image::mixture::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::mixture {

void DecodeRanks(entropy::LaneDecoder& coder, const Anchors& anchors, const Mixture& mixture,
                 int32_t highest, int32_t* ranks) {
  COSETTE_DISPATCH(DecodeLanes)(coder, anchors, mixture, highest, ranks);
}

}  // namespace cosette::image::mixture
#endif
