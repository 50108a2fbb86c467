#include <cstring>

#include "libcodec/core/entropy/lane_coder.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/core/entropy/lane_decoder.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/entropy/lane_decoder-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::entropy::HWY_NAMESPACE {

template <typename F>
HWY_INLINE void DecodeRawBits(LaneDecoder& decoder, const int32_t* counts, int32_t* values) {
  using I = IntsOf<F>;
  const uint16_t* next_word = decoder.next_word;
  for (int done = 0, more = 1; more != 0; done += kSlotBits) {
    I left = Splat<I>(0);
    for (int i = decoder.lanes - kLanesOf<F>; i >= 0; i -= kLanesOf<F>) {
      const I wanted = Max(Load<I>(counts + i) - done, 0);
      const I now = Min(wanted, kSlotBits);
      const I spare = kSlotBits - now;
      const I state = Load<I>(&decoder.states[i]);
      const I bits = (state & (kSlots - 1)) >> spare;
      Store(values + i, Load<I>(values + i) + (bits << done));
      const I upper = ShiftRightUnsigned<kSlotBits>(state) << spare;
      Store(&decoder.states[i], Refill(upper + (state & LowMask(spare)), next_word));
      left = left | (wanted - now);
    }
    more = AllTrue<I>(left == 0) ? 0 : 1;
  }
  decoder.next_word = next_word;
}

template <typename F>
HWY_NOINLINE void MendGuesses(LaneDecoder& decoder, const float* means, const float* scales,
                              Shape shape, int32_t* values, Found& found) {
  for (uint64_t wrong = WrongLanes<F>(found, decoder.lanes); wrong != 0; wrong &= wrong - 1) {
    const int lane = std::countr_zero(wrong);
    const FoundSymbol symbol =
        decoder.FindSymbol({means[lane], scales[lane], shape, decoder.range}, lane, values[lane]);
    values[lane] = symbol.value;
    found.counts[lane] = symbol.count;
    found.rests[lane] = symbol.rest;
  }
}

// The step is one long chain of dependent operations, so several vectors go through it abreast.
// With a lane count that is known here, the loops unroll.
template <typename F, Range kRange, int kFixedLanes = 0>
HWY_FLATTEN void DecodeStep(LaneDecoder& decoder, const float* means, const float* scales,
                            int32_t* values, Shape shape) {
  using W = AbreastOf<F, kFixedLanes != 0 ? kFixedLanes : kMostLanes>;
  using I = IntsOf<W>;
  alignas(64) int32_t centres[kMaxLanes], raw_bits[kMaxLanes];
  alignas(64) Found found;
  const int lanes = kFixedLanes != 0 ? kFixedLanes : decoder.lanes;
  int32_t* states = decoder.states.data();
  const Bounds bounds = decoder.bounds;

  // Negative in the lanes whose guess is wrong.
  IntsOf<F> misses = Splat<IntsOf<F>>(0);
  for (int i = 0; i < lanes; i += kLanesOf<W>) {
    const auto lane = Distributions<kRange>(Load<W>(means + i), Load<W>(scales + i), shape);
    const I slot = Load<I>(states + i) & (kSlots - 1);
    const W place =
        MulAdd(ApproximateQuantile<W>(slot, shape.curvature()), lane.spread, lane.offset - 0.5F);
    const W guess = Nearest(
        Clamp(place, static_cast<float>(bounds.lowest), static_cast<float>(bounds.highest)));
    const auto [start, count] = IntervalOf(guess, lane.offset, lane.spread, shape, bounds);
    const auto active = Load<W>(scales + i) > 0.0F;
    const I active_count = Select(active, count, Splat<I>(kSlots));
    const I rest = Select(active, (slot | kSlotBias) - start, slot);
    misses = misses | OrTogether(NegativeIfWrong(active_count, rest));
    Store(values + i, SelectOrZero(active, Truncate(guess)));
    Store(found.counts + i, active_count);
    Store(found.rests + i, rest);
    if constexpr (kRange == Range::kWide) {
      Store(centres + i, lane.centre);
      Store(raw_bits + i, lane.raw_bits);
    }
  }
  if (HWY_UNLIKELY(!AllFalse<IntsOf<F>>(misses < 0)))
    MendGuesses<F>(decoder, means, scales, shape, values, found);

  Advance<I>(decoder, found, lanes);
  if constexpr (kRange == Range::kWide) {
    IntsOf<F> any_raw = Splat<IntsOf<F>>(0);
    for (int i = 0; i < lanes; i += kLanesOf<W>) {
      const I value = Load<I>(centres + i) + (Load<I>(values + i) << Load<I>(raw_bits + i));
      Store(values + i, SelectOrZero(Load<W>(scales + i) > 0.0F, value));
      any_raw = any_raw | OrTogether(Load<I>(raw_bits + i));
    }
    if (!AllTrue<IntsOf<F>>(any_raw == 0)) DecodeRawBits<F>(decoder, raw_bits, values);
  }
}

template <typename F = Floats>
void DecodeNarrowStep(LaneDecoder& decoder, const float* means, const float* scales,
                      int32_t* values, Shape shape) {
  if constexpr (kLanesOf<F> >= 8) {
    if (decoder.lanes == 64)
      return DecodeStep<F, Range::kNarrow, 64>(decoder, means, scales, values, shape);
    if (decoder.lanes == 32)
      return DecodeStep<F, Range::kNarrow, 32>(decoder, means, scales, values, shape);
  }
  DecodeStep<F, Range::kNarrow>(decoder, means, scales, values, shape);
}

template <typename F = Floats>
void DecodeWideStep(LaneDecoder& decoder, const float* means, const float* scales, int32_t* values,
                    Shape shape) {
  DecodeStep<F, Range::kWide>(decoder, means, scales, values, shape);
}

}  // namespace cosette::entropy::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::entropy {
namespace {

// A step takes at most three words a lane, and a vector load reads one vector past its place.
constexpr size_t kWordsBefore = 3 * kMaxLanes;
constexpr size_t kWordsAfter = 16;

}  // namespace

FoundSymbol LaneDecoder::FindSymbol(const Distribution& distribution, int lane, int32_t guess) {
  const int32_t slot = states[lane] & (kSlots - 1);
  if (slot >= kValueSlots) return TakeEscape(lane);
  guess = std::clamp(guess, bounds.lowest, bounds.highest);
  int32_t low = distribution.SlotsBelow(guess, bounds);
  while (low > slot) low = distribution.SlotsBelow(--guess, bounds);
  int32_t high = distribution.SlotsBelow(guess + 1, bounds);
  while (high <= slot) {
    low = high;
    high = distribution.SlotsBelow(++guess + 1, bounds);
  }
  return {guess, high - low, slot - low};
}

void LaneDecoder::Begin(ByteView stream, int lane_count, Range value_range) {
  lanes = lane_count;
  range = value_range;
  bounds = {};
  steps = {COSETTE_DISPATCH(DecodeNarrowStep), COSETTE_DISPATCH(DecodeWideStep)};
  ByteReader reader(stream);
  escapes = ByteReader(reader.Block());
  const int used = reader.Byte();
  for (int lane = 0; lane < lanes; ++lane) {
    states[lane] = static_cast<int32_t>(lane < used ? reader.Fixed(4) : kLowestState);
  }
  const ByteView rest = reader.Rest();
  damaged = !reader.ok() || used > lanes || rest.size() % 2 != 0;

  const size_t count = rest.size() / 2;
  uint16_t* first = words.Reset(kWordsBefore + count + kWordsAfter) + kWordsBefore;
  std::fill_n(first - kWordsBefore, kWordsBefore, 0);
  std::copy_n(rest.data(), 2 * count, reinterpret_cast<uint8_t*>(first));
  std::fill_n(first + count, kWordsAfter, 0);
  first_word = first;
  next_word = first + count;
}

Status LaneDecoder::Finish() const {
  const bool at_rest = std::all_of(states.begin(), states.begin() + lanes,
                                   [](int32_t state) { return state == kLowestState; });
  if (damaged || !at_rest || next_word != first_word || !escapes.ok() || escapes.remaining() != 0) {
    return Corrupt("the entropy-coded data does not end where it should");
  }
  return {};
}

}  // namespace cosette::entropy
#endif
