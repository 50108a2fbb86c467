#include <cstring>

#include "libcodec/core/entropy/lane_coder.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/core/entropy/encoder/lane_encoder.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/entropy/distribution-inl.h"
#include "libtransform/simd/shuffles-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::entropy::HWY_NAMESPACE {

// Raw bits go kSlotBits at a time, lowest first, as uniform symbols.
template <typename F>
HWY_INLINE void EncodeRawBits(LaneEncoder& encoder, int32_t* bits, int32_t* counts) {
  using I = IntsOf<F>;
  for (bool more = true; more;) {
    int32_t* row = encoder.AddRow();
    I left = Splat<I>(0);
    for (int i = 0; i < encoder.lanes; i += kLanesOf<F>) {
      const I now = Min(Load<I>(counts + i), kSlotBits);
      const I spare = kSlotBits - now;
      Store(row + i,
            PackIntervals((Load<I>(bits + i) & LowMask(now)) << spare, Splat<I>(1) << spare));
      Store(bits + i, ShiftRight<kSlotBits>(Load<I>(bits + i)));
      Store(counts + i, Load<I>(counts + i) - now);
      left = left | Load<I>(counts + i);
    }
    more = !AllTrue<I>(left == 0);
  }
}

template <typename F, Range kRange, int kAbreast = kMostLanes>
HWY_FLATTEN void EncodeStep(LaneEncoder& encoder, const float* means, const float* scales,
                            const int32_t* values, Shape shape) {
  using W = AbreastOf<F, kAbreast, 2>;
  using I = IntsOf<W>;
  alignas(64) int32_t symbols[kMaxLanes];
  alignas(64) int32_t deviations[kMaxLanes];
  alignas(64) int32_t raw_bits[kMaxLanes];
  int32_t* row = encoder.AddRow();
  const Bounds bounds = encoder.bounds;
  // An empty interval packs to a negative number.
  IntsOf<F> empties = Splat<IntsOf<F>>(0);
  IntsOf<F> any_raw = empties;
  for (int i = 0, lanes = encoder.lanes; i < lanes; i += kLanesOf<W>) {
    const auto lane = Distributions<kRange>(Load<W>(means + i), Load<W>(scales + i), shape);
    I symbol = Load<I>(values + i);
    if constexpr (kRange == Range::kWide) {
      Store(deviations + i, symbol - lane.centre);
      Store(raw_bits + i, lane.raw_bits);
      any_raw = any_raw | OrTogether(lane.raw_bits);
      symbol = (symbol - lane.centre) >> lane.raw_bits;
      Store(symbols + i, symbol);
    }
    const auto [start, count] = IntervalOf(ToFloats(Clamp(symbol, -kMaxSymbol, kMaxSymbol)),
                                           lane.offset, lane.spread, shape, bounds);
    const I interval = Select(Load<W>(scales + i) > 0.0F, PackIntervals(start - kSlotBias, count),
                              Splat<I>(kIdleInterval));
    Store(row + i, interval);
    empties = empties | OrTogether(interval);
  }
  if (HWY_UNLIKELY(!AllFalse<IntsOf<F>>(empties < 0))) {
    encoder.AddEscapes(row, kRange == Range::kWide ? symbols : values);
  }
  if constexpr (kRange == Range::kWide) {
    if (!AllTrue<IntsOf<F>>(any_raw == 0)) EncodeRawBits<F>(encoder, deviations, raw_bits);
  }
}

template <typename F = Floats>
void EncodeNarrowStep(LaneEncoder& encoder, const float* means, const float* scales,
                      const int32_t* values, Shape shape) {
  if (kLanesOf<F> == kMostLanes && encoder.lanes % 32 == 0) {
    return EncodeStep<F, Range::kNarrow, 2 * kMostLanes>(encoder, means, scales, values, shape);
  }
  EncodeStep<F, Range::kNarrow>(encoder, means, scales, values, shape);
}

template <typename F = Floats>
void EncodeWideStep(LaneEncoder& encoder, const float* means, const float* scales,
                    const int32_t* values, Shape shape) {
  EncodeStep<F, Range::kWide>(encoder, means, scales, values, shape);
}

// Stores the low halves of the chosen lanes one after the other, and up to a vector of rubbish.
template <typename I, typename Mask>
HWY_INLINE void StoreWords(uint16_t* words, I values, [[maybe_unused]] Mask chosen) {
  if constexpr (kIsScalar<I>) {
    *words = static_cast<uint16_t>(values.raw);
  } else {
    const hn::Rebind<uint16_t, TagOf<I>> narrow;
    hn::StoreU(hn::DemoteTo(narrow, Chosen(values, chosen) & 0xFFFF), narrow, words);
  }
}

template <typename I>
HWY_INLINE I Push(I state, I interval, uint16_t*& words) {
  using F = FloatsOf<I>;
  const I last = ShiftRight<16>(interval);
  const I count = last + 1;
  const F reciprocal = 2.0F / ToFloats(count);
  const auto full = ShiftRightUnsigned<32 - kSlotBits>(state) > last;
  ForEachVector(
      [&]<typename One>(One low, auto chosen) HWY_ATTR {
        StoreWords(words, low, chosen);
        words += CountTrue<One>(chosen);
      },
      state, full);
  state = Select(full, ShiftRightUnsigned<16>(state), state);
  // The quotient is below 2^17, so rounding the float one gives it or one more, fused or not.
  const F ratio =
      MulAdd(ToFloats(ShiftRightUnsigned<1>(state)) + 0.5F, reciprocal, Splat<F>(kRoundingBias));
  const I quotient = BitCast<I>(ratio) - kSlotBias;
  const I remainder = state - quotient * count;
  const I excess = ShiftRight<31>(remainder) & (kSlots - count);
  return ShiftLeft<kSlotBits>(quotient) + (interval & 0xFFFF) + remainder - excess;
}

// Pushes the rows onto the states, last row first, and returns the new end of the words.
template <typename F, int kFixedLanes = 0>
HWY_FLATTEN uint16_t* PushRowsOf(const int32_t* rows, size_t row_count, int lanes,
                                 int32_t* HWY_RESTRICT states, uint16_t* words) {
  using I = IntsOf<AbreastOf<F, kFixedLanes != 0 ? kFixedLanes : kMostLanes, 4>>;
  if (kFixedLanes != 0) lanes = kFixedLanes;
  for (const int32_t* row = rows + row_count * lanes; row != rows;) {
    row -= lanes;
    for (int i = 0; i < lanes; i += 16) __builtin_prefetch(row + i - 16 * lanes);
    for (int i = 0; i < lanes; i += kLanesOf<I>) {
      Store(states + i, Push(Load<I>(states + i), Load<I>(row + i), words));
    }
  }
  return words;
}

template <typename F = Floats>
uint16_t* PushRows(const int32_t* rows, size_t row_count, int lanes, int32_t* states,
                   uint16_t* words) {
  if constexpr (kLanesOf<F> >= 8) {
    if (lanes == kMaxLanes) return PushRowsOf<F, kMaxLanes>(rows, row_count, lanes, states, words);
  }
  return PushRowsOf<F>(rows, row_count, lanes, states, words);
}

}  // namespace cosette::entropy::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::entropy {

constexpr size_t kPageRows = 512;

void LaneEncoder::Begin(int lane_count, Range value_range) {
  lanes = lane_count;
  range = value_range;
  bounds = {};
  steps = {COSETTE_DISPATCH(EncodeNarrowStep), COSETTE_DISPATCH(EncodeWideStep)};
  pages_used = 0;
  next_row = page_end = nullptr;
  escapes.clear();
}

void LaneEncoder::AddPage() {
  if (pages_used == pages.size()) pages.emplace_back((kPageRows + kPrefetchRows) * kMaxLanes);
  next_row = pages[pages_used++].data();
  page_end = next_row + kPageRows * lanes;
}

void LaneEncoder::AddEscapes(int32_t* row, const int32_t* symbols) {
  for (int lane = 0; lane < lanes; ++lane) {
    if (row[lane] >= 0) continue;
    row[lane] = PackInterval(kValueSlots, kEscapeSlots);
    ByteWriter(escapes).SignedVarint(symbols[lane]);
  }
}

void LaneEncoder::Finish(Bytes& out) {
  std::array<int32_t, kMaxLanes> states{};
  states.fill(kLowestState);
  const size_t rows = pages_used * kPageRows - (page_end - next_row) / lanes;
  uint16_t* const begin = words.Reset((rows + 1) * lanes);
  uint16_t* end = begin;
  const auto push_rows = COSETTE_DISPATCH(PushRows);
  for (size_t page = CeilDiv(rows, kPageRows); page-- > 0;) {
    end = push_rows(pages[page].data(), std::min(kPageRows, rows - page * kPageRows), lanes,
                    states.data(), end);
  }

  int used = lanes;
  while (used > 0 && states[used - 1] == kLowestState) --used;
  ByteWriter writer(out);
  writer.Block(escapes);
  writer.Byte(static_cast<uint8_t>(used));
  for (int lane = 0; lane < used; ++lane) writer.Fixed(static_cast<uint32_t>(states[lane]), 4);
  static_assert(std::endian::native == std::endian::little);
  writer.Raw({reinterpret_cast<const uint8_t*>(begin), sizeof(uint16_t) * (end - begin)});
}

}  // namespace cosette::entropy
#endif
