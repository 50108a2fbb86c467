// Lanes of 16 bits for the kernels of lanes-inl.h: twice as many in a vector, so arrays come in
// multiples of 32. They have + - * (which wrap around), <, Select, Min, Max, Abs, ShiftLeft<n>, and
// the operations below, and may be paired.

#if defined(COSETTE_SIMD_SHORTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_SIMD_SHORTS_INL_H
#undef COSETTE_SIMD_SHORTS_INL_H
#else
#define COSETTE_SIMD_SHORTS_INL_H
#endif

#include "libtransform/simd/paired-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::simd::HWY_NAMESPACE {

// The scalar twin.
struct Short {
  int16_t raw;
};

HWY_INLINE Short Wrapped(int value) { return {static_cast<int16_t>(value)}; }

template <>
struct Kind<Short> {
  using Lane = int16_t;
  static constexpr int kCount = 1;

  static HWY_INLINE Short Splat(Lane value) { return {value}; }
  static HWY_INLINE Short Load(const Lane* from) { return {*from}; }
  static HWY_INLINE void Store(Lane* to, Short value) { *to = value.raw; }
};

// As wide as F.
template <typename F>
using ShortsOf =
    std::conditional_t<kLanesOf<F> == 1, Short, hn::Vec<hn::CappedTag<int16_t, 2 * kLanesOf<F>>>>;

HWY_INLINE Short operator+(Short a, Short b) { return Wrapped(a.raw + b.raw); }
HWY_INLINE Short operator-(Short a, Short b) { return Wrapped(a.raw - b.raw); }
HWY_INLINE Short operator*(Short a, Short b) { return Wrapped(a.raw * b.raw); }
HWY_INLINE bool operator<(Short a, Short b) { return a.raw < b.raw; }
HWY_INLINE Short Select(bool mask, Short yes, Short no) { return mask ? yes : no; }
HWY_INLINE Short Min(Short a, Short b) { return a.raw < b.raw ? a : b; }
HWY_INLINE Short Max(Short a, Short b) { return a.raw > b.raw ? a : b; }
HWY_INLINE Short Abs(Short value) { return Wrapped(value.raw < 0 ? -value.raw : value.raw); }
template <int kCount>
HWY_INLINE Short ShiftLeft(Short value) {
  return Wrapped(value.raw * (1 << kCount));
}

// The twins of Highway's. The two factors must not both be -32768.
HWY_INLINE Short SaturatedAdd(Short a, Short b) {
  return Wrapped(std::clamp(a.raw + b.raw, -32768, 32767));
}
HWY_INLINE Short MulFixedPoint15(Short a, Short b) {
  return Wrapped((a.raw * b.raw + 16384) >> 15);
}

// Of two values that are not negative, rounding up.
HWY_INLINE Short Average(Short a, Short b) { return Wrapped((a.raw + b.raw + 1) >> 1); }
template <Vector S>
HWY_INLINE S Average(S a, S b) {
  const hn::RebindToUnsigned<TagOf<S>> tag;
  return BitCast<S>(hn::AverageRound(hn::BitCast(tag, a), hn::BitCast(tag, b)));
}

template <typename S>
HWY_INLINE Paired<S> SaturatedAdd(Paired<S> a, Paired<S> b) {
  return {SaturatedAdd(a.first, b.first), SaturatedAdd(a.second, b.second)};
}
template <typename S>
HWY_INLINE Paired<S> MulFixedPoint15(Paired<S> a, Paired<S> b) {
  return {MulFixedPoint15(a.first, b.first), MulFixedPoint15(a.second, b.second)};
}
template <typename S>
HWY_INLINE Paired<S> Average(Paired<S> a, Paired<S> b) {
  return {Average(a.first, b.first), Average(a.second, b.second)};
}

// A number in both halves of a word, from which it is quicker to fill a vector.
constexpr int32_t Doubled(int16_t value) { return value * 0x10000 + (value & 0xFFFF); }
template <typename S>
HWY_INLINE S SplatDoubled(int32_t doubled) {
  if constexpr (kIsPaired<S>) {
    const auto half = SplatDoubled<decltype(S::first)>(doubled);
    return {half, half};
  } else if constexpr (kLanesOf<S> == 1) {
    return Wrapped(doubled);
  } else {
    return BitCast<S>(hn::Set(hn::Repartition<int32_t, TagOf<S>>(), doubled));
  }
}

// Narrows the lanes of 32 bits at `from`, with saturation.
template <typename S>
HWY_INLINE S LoadNarrowed(const int32_t* from) {
  if constexpr (kIsPaired<S>) {
    using Half = decltype(S::first);
    return {LoadNarrowed<Half>(from), LoadNarrowed<Half>(from + kLanesOf<Half>)};
  } else if constexpr (kLanesOf<S> == 1) {
    return Wrapped(std::clamp(*from, -32768, 32767));
  } else {
    const hn::Repartition<int32_t, TagOf<S>> wide;
    const hn::Half<TagOf<S>> half;
    return Combine(TagOf<S>(), hn::DemoteTo(half, hn::LoadU(wide, from + kLanesOf<S> / 2)),
                   hn::DemoteTo(half, hn::LoadU(wide, from)));
  }
}

}  // namespace cosette::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
