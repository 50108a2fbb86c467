#include "libcodec/media/png/filters.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/media/png/filters.cc"
#include <hwy/foreach_target.h>

#include "libtransform/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::HWY_NAMESPACE {
namespace {

using namespace simd::HWY_NAMESPACE;

// The lanes are narrower than those of F. The scalar twin has one of them.
template <typename T, typename F, size_t kMost>
using NarrowTag = hn::CappedTag<T, kIsScalar<F> ? 1 : kMost>;

template <typename D>
HWY_INLINE hn::Vec<D> Widen(D d, const uint8_t* bytes) {
  return hn::PromoteTo(d, hn::LoadU(hn::Rebind<uint8_t, D>(), bytes));
}

template <typename D>
HWY_INLINE void Narrow(D, hn::Vec<D> values, uint8_t* bytes) {
  const hn::Rebind<uint8_t, D> narrow;
  hn::StoreU(hn::DemoteTo(narrow, values), narrow, bytes);
}

// The definition's three distances come down to where 3c - a - b lies relative to a and b.
template <typename V>
HWY_INLINE V Paeth(V left, V above, V corner) {
  const V pivot = corner + (corner + corner) - above - left;
  const V low = Min(left, above);
  const V high = Max(left, above);
  return Select(pivot > low, Select(high > pivot, corner, low), high);
}

// Each pixel needs the one before it, so the lanes are the bytes of one pixel. Surplus lanes store
// rubbish over the next pixel, which then takes its turn.
template <typename F, PngFilter kFilter>
void UndoSerial(const uint8_t* filtered, FilterRows rows, uint8_t* row) {
  const NarrowTag<int16_t, F, 8> d;
  for (size_t first = 0; first < rows.pixel_bytes; first += hn::Lanes(d)) {
    auto left = hn::Zero(d);
    auto corner = hn::Zero(d);
    for (size_t i = first; i < rows.size; i += rows.pixel_bytes) {
      const auto above = Widen(d, rows.above + i);
      if constexpr (kFilter == PngFilter::kAverage) left = ShiftRight<1>(left + above);
      if constexpr (kFilter == PngFilter::kPaeth) left = Paeth(left, above, corner);
      left = (left + Widen(d, filtered + i)) & int16_t{255};
      Narrow(d, left, row + i);
      corner = above;
    }
  }
}

// The same for several rows at once, whose chains of operations then overlap.
template <typename F = Floats>
void UndoPaethLanes(const uint8_t* filtered, size_t filtered_pitch, FilterRows rows,
                    uint8_t* first_row, size_t pitch) {
  const NarrowTag<int16_t, F, 8> d;
  using V = hn::Vec<decltype(d)>;
  for (size_t first = 0; first < rows.pixel_bytes; first += hn::Lanes(d)) {
    // Of the row above, and then of each row.
    V lefts[1 + kPaethRows];
    for (V& left : lefts) left = hn::Zero(d);
    for (size_t i = first; i < rows.size; i += rows.pixel_bytes) {
      V above = Widen(d, rows.above + i);
      Unrolled<kPaethRows>([&](int row) HWY_ATTR {
        const V prediction = Paeth(lefts[row + 1], above, lefts[row]);
        lefts[row] = above;
        above = (prediction + Widen(d, filtered + row * filtered_pitch + i)) & int16_t{255};
        Narrow(d, above, first_row + row * pitch + i);
      });
      lefts[kPaethRows] = above;
    }
  }
}

template <typename F = Floats>
void UndoFilterLanes(PngFilter filter, const uint8_t* filtered, FilterRows rows, uint8_t* row) {
  using Bytes = hn::Vec<NarrowTag<uint8_t, F, kRowPadding>>;
  switch (filter) {
    case PngFilter::kNone:
      std::memcpy(row, filtered, rows.size);
      return;
    case PngFilter::kUp:
      for (size_t i = 0; i < rows.size; i += kLanesOf<Bytes>) {
        Store(row + i, Load<Bytes>(filtered + i) + Load<Bytes>(rows.above + i));
      }
      return;
    case PngFilter::kSub:
      return UndoSerial<F, PngFilter::kSub>(filtered, rows, row);
    case PngFilter::kAverage:
      return UndoSerial<F, PngFilter::kAverage>(filtered, rows, row);
    case PngFilter::kPaeth:
      return UndoSerial<F, PngFilter::kPaeth>(filtered, rows, row);
  }
}

template <typename F, PngFilter kFilter>
void ApplyInParallel(const uint8_t* row, FilterRows rows, uint8_t* filtered) {
  const NarrowTag<int16_t, F, kRowPadding> d;
  for (size_t i = 0; i < rows.size; i += hn::Lanes(d)) {
    const auto above = Widen(d, rows.above + i);
    auto prediction = kFilter == PngFilter::kUp ? above : Widen(d, row + i - rows.pixel_bytes);
    if constexpr (kFilter == PngFilter::kAverage) prediction = ShiftRight<1>(prediction + above);
    if constexpr (kFilter == PngFilter::kPaeth)
      prediction = Paeth(prediction, above, Widen(d, rows.above + i - rows.pixel_bytes));
    Narrow(d, (Widen(d, row + i) - prediction) & int16_t{255}, filtered + i);
  }
}

template <typename F = Floats>
void ApplyFilterLanes(PngFilter filter, const uint8_t* row, FilterRows rows, uint8_t* filtered) {
  switch (filter) {
    case PngFilter::kNone:
      std::memcpy(filtered, row, rows.size);
      return;
    case PngFilter::kSub:
      return ApplyInParallel<F, PngFilter::kSub>(row, rows, filtered);
    case PngFilter::kUp:
      return ApplyInParallel<F, PngFilter::kUp>(row, rows, filtered);
    case PngFilter::kAverage:
      return ApplyInParallel<F, PngFilter::kAverage>(row, rows, filtered);
    case PngFilter::kPaeth:
      return ApplyInParallel<F, PngFilter::kPaeth>(row, rows, filtered);
  }
}

}  // namespace
}  // namespace cosette::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette {

void UndoFilter(PngFilter filter, const uint8_t* filtered, FilterRows rows, uint8_t* row) {
  COSETTE_DISPATCH(UndoFilterLanes)(filter, filtered, rows, row);
}

void UndoPaethRows(const uint8_t* filtered, size_t filtered_pitch, FilterRows rows,
                   uint8_t* first_row, size_t pitch) {
  COSETTE_DISPATCH(UndoPaethLanes)(filtered, filtered_pitch, rows, first_row, pitch);
}

void ApplyFilter(PngFilter filter, const uint8_t* row, FilterRows rows, uint8_t* filtered) {
  COSETTE_DISPATCH(ApplyFilterLanes)(filter, row, rows, filtered);
}

}  // namespace cosette
#endif
