#include "libcodec/methods/integer_taps/tick_decoder.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/integer_taps/tick_decoder.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/entropy/lane_decoder-inl.h"
#include "libcodec/methods/integer_taps/terms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::taps::HWY_NAMESPACE {

using namespace entropy::HWY_NAMESPACE;

using entropy::kSlots;
using entropy::LaneDecoder;

struct Guesses {
  alignas(64) float ranks[kWaveLanes];
  alignas(64) float offsets[kWaveLanes];
  alignas(64) float spreads[kWaveLanes];
  alignas(64) Found found;
};

template <typename F>
HWY_INLINE void Guess(const LaneDecoder& coder, const Step& step, Guesses& guesses) {
  const entropy::Shape shape = step.shape;
  const auto highest = static_cast<float>(step.highest);
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const F quantile = ApproximateQuantile<F>(Load<IntsOf<F>>(&coder.states[lane]) & (kSlots - 1),
                                              shape.curvature());
    const F mean = MeansOf<F>(step, lane);
    const F spread = ScalesOf<F>(step, lane, shape.width());
    Store(guesses.ranks + lane, Nearest(Clamp(MulAdd(quantile, spread, mean), 0, highest)));
    Store(guesses.offsets + lane, mean + 0.5F);
    Store(guesses.spreads + lane, spread);
  }
}

// Gives a vector that is negative where a guess is wrong.
template <typename F>
HWY_INLINE auto Check(const LaneDecoder& coder, Step& step, Guesses& guesses) {
  using I = IntsOf<F>;
  const entropy::Shape shape = step.shape;
  const entropy::Bounds bounds{0, step.highest};
  const bool some_idle = step.limits != nullptr;
  auto misses = OrTogether(Splat<I>(0));
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const F rank = Load<F>(guesses.ranks + lane);
    const F spread = Load<F>(guesses.spreads + lane);
    const I slot = Load<I>(&coder.states[lane]) & (kSlots - 1);
    auto [start, count] =
        IntervalOf<F>(rank, Load<F>(guesses.offsets + lane), spread, shape, bounds);
    if (some_idle) {
      start = Select(spread > 0.0F, start, Splat<I>(kSlotBias));
      count = Select(spread > 0.0F, count, Splat<I>(kSlots));
    }
    const I rest = (slot | kSlotBias) - start;
    misses = misses | OrTogether(NegativeIfWrong(count, rest));
    Store(step.ranks + lane, Truncate(rank));
    Store(guesses.found.counts + lane, count);
    Store(guesses.found.rests + lane, rest);
  }
  return misses;
}

template <typename F>
HWY_NOINLINE void Mend(LaneDecoder& coder, Step& step, Found& found) {
  for (uint64_t wrong = WrongLanes<F>(found, kWaveLanes); wrong != 0; wrong &= wrong - 1) {
    const int lane = std::countr_zero(wrong);
    const entropy::FoundSymbol symbol =
        coder.FindSymbol({MeansOf<float>(step, lane), ScalesOf<float>(step, lane), step.shape,
                          entropy::Range::kNarrow},
                         lane, step.ranks[lane]);
    step.ranks[lane] = std::clamp<int32_t>(symbol.value, 0, step.highest);
    found.counts[lane] = symbol.count;
    found.rests[lane] = symbol.rest;
  }
}

template <typename F = Floats>
HWY_FLATTEN void DecodeTick(LaneDecoder* coders, Step* steps, int count) {
  using I = IntsOf<F>;
  // Checking has two chains of its own.
  using Guessing = AbreastOf<F, kWaveLanes, 4>;
  using Checking = AbreastOf<F, kWaveLanes, 2>;
  Guesses guesses[kMaxChannels];
  for (int k = 0; k < count; ++k) Guess<Guessing>(coders[k], steps[k], guesses[k]);
  bool missed[kMaxChannels];
  for (int k = 0; k < count; ++k) {
    const I misses = Check<Checking>(coders[k], steps[k], guesses[k]);
    missed[k] = !AllFalse<I>(misses < 0);
  }
  for (int k = 0; k < count; ++k) {
    if (HWY_UNLIKELY(missed[k])) Mend<F>(coders[k], steps[k], guesses[k].found);
    Advance<AbreastOf<I, kWaveLanes>>(coders[k], guesses[k].found, kWaveLanes);
    coders[k].CheckWords();
  }
}

}  // namespace cosette::image::taps::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::taps {

TickDecoder SelectTickDecoder() { return COSETTE_DISPATCH(DecodeTick); }

}  // namespace cosette::image::taps
#endif
