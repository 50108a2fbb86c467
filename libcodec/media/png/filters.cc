#include "libcodec/media/png/filters.h"

#include <cstdlib>
#include <cstring>

#include "libtransform/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/media/png/filters.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cosette::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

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
  const V pivot = hn::Sub(hn::Sub(hn::Add(corner, hn::Add(corner, corner)), above), left);
  const V low = hn::Min(left, above);
  const V high = hn::Max(left, above);
  return hn::IfThenElse(hn::Gt(pivot, low), hn::IfThenElse(hn::Gt(high, pivot), corner, low), high);
}

// Each pixel needs the one before it, so the lanes are the bytes of one pixel. Surplus lanes store
// rubbish over the next pixel, which then takes its turn.
template <PngFilter kFilter>
void UndoSerial(const uint8_t* filtered, FilterRows rows, uint8_t* row) {
  const hn::CappedTag<int16_t, 8> d;
  for (size_t first = 0; first < rows.pixel_bytes; first += hn::Lanes(d)) {
    auto left = hn::Zero(d);
    auto corner = hn::Zero(d);
    for (size_t i = first; i < rows.size; i += rows.pixel_bytes) {
      const auto above = Widen(d, rows.above + i);
      if constexpr (kFilter == PngFilter::kAverage) left = hn::ShiftRight<1>(hn::Add(left, above));
      if constexpr (kFilter == PngFilter::kPaeth) left = Paeth(left, above, corner);
      left = hn::And(hn::Add(left, Widen(d, filtered + i)), hn::Set(d, 255));
      Narrow(d, left, row + i);
      corner = above;
    }
  }
}

void UndoFilterVector(PngFilter filter, const uint8_t* filtered, FilterRows rows, uint8_t* row) {
  const hn::CappedTag<uint8_t, kRowPadding> d;
  switch (filter) {
    case PngFilter::kNone:
      std::memcpy(row, filtered, rows.size);
      return;
    case PngFilter::kUp:
      for (size_t i = 0; i < rows.size; i += hn::Lanes(d)) {
        hn::StoreU(hn::Add(hn::LoadU(d, filtered + i), hn::LoadU(d, rows.above + i)), d, row + i);
      }
      return;
    case PngFilter::kSub:
      return UndoSerial<PngFilter::kSub>(filtered, rows, row);
    case PngFilter::kAverage:
      return UndoSerial<PngFilter::kAverage>(filtered, rows, row);
    case PngFilter::kPaeth:
      return UndoSerial<PngFilter::kPaeth>(filtered, rows, row);
  }
}

void ApplyPaethVector(const uint8_t* row, FilterRows rows, uint8_t* filtered) {
  const hn::CappedTag<int16_t, kRowPadding> d;
  for (size_t i = 0; i < rows.size; i += hn::Lanes(d)) {
    const auto prediction = Paeth(Widen(d, row + i - rows.pixel_bytes), Widen(d, rows.above + i),
                                  Widen(d, rows.above + i - rows.pixel_bytes));
    Narrow(d, hn::And(hn::Sub(Widen(d, row + i), prediction), hn::Set(d, 255)), filtered + i);
  }
}

}  // namespace
}  // namespace cosette::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette {
namespace {

int Predict(PngFilter filter, const uint8_t* sample, const uint8_t* above, size_t pixel_bytes) {
  const int a = *(sample - pixel_bytes);
  const int b = *above;
  const int c = *(above - pixel_bytes);
  switch (filter) {
    case PngFilter::kNone:
      return 0;
    case PngFilter::kSub:
      return a;
    case PngFilter::kUp:
      return b;
    case PngFilter::kAverage:
      return (a + b) / 2;
    case PngFilter::kPaeth:
      break;
  }
  const auto distance = [&](int value) { return std::abs(a + b - c - value); };
  if (distance(a) <= distance(b) && distance(a) <= distance(c)) return a;
  return distance(b) <= distance(c) ? b : c;
}

void UndoFilterScalar(PngFilter filter, const uint8_t* filtered, FilterRows rows, uint8_t* row) {
  for (size_t i = 0; i < rows.size; ++i) {
    row[i] = filtered[i] + Predict(filter, row + i, rows.above + i, rows.pixel_bytes);
  }
}

void ApplyPaethScalar(const uint8_t* row, FilterRows rows, uint8_t* filtered) {
  for (size_t i = 0; i < rows.size; ++i) {
    filtered[i] = row[i] - Predict(PngFilter::kPaeth, row + i, rows.above + i, rows.pixel_bytes);
  }
}

}  // namespace

void UndoFilter(PngFilter filter, const uint8_t* filtered, FilterRows rows, uint8_t* row) {
  COSETTE_DISPATCH(UndoFilterScalar, UndoFilterVector)(filter, filtered, rows, row);
}

void ApplyPaethFilter(const uint8_t* row, FilterRows rows, uint8_t* filtered) {
  COSETTE_DISPATCH(ApplyPaethScalar, ApplyPaethVector)(row, rows, filtered);
}

}  // namespace cosette
#endif
