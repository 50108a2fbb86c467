// A third kind of value for lanes-inl.h: two vectors side by side. A long chain of dependent
// operations then alternates between them, which the processor can overlap, and loads each of its
// weights once for both. A kernel asks for it with `template <typename F = Paired<Floats>>`, and
// its arrays then come in multiples of 32. It has the operations that are listed here. Pairs may
// be paired again.

#if defined(COSETTE_SIMD_PAIRED_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_SIMD_PAIRED_INL_H
#undef COSETTE_SIMD_PAIRED_INL_H
#else
#define COSETTE_SIMD_PAIRED_INL_H
#endif

#include "libtransform/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::simd::HWY_NAMESPACE {

// Of vectors or of masks.
template <typename V>
struct Paired {
  V first;
  V second;
};

template <typename V>
struct Kind<Paired<V>> {
  using Lane = LaneOf<V>;
  template <typename T, int kMost>
  using Like = Paired<typename Kind<V>::template Like<T, kMost>>;
  static constexpr int kCount = 2 * kLanesOf<V>;

  static HWY_INLINE Paired<V> Splat(Lane value) {
    return {Kind<V>::Splat(value), Kind<V>::Splat(value)};
  }
  static HWY_INLINE Paired<V> Load(const Lane* from) {
    return {Kind<V>::Load(from), Kind<V>::Load(from + kLanesOf<V>)};
  }
  static HWY_INLINE void Store(Lane* to, Paired<V> values) {
    Kind<V>::Store(to, values.first);
    Kind<V>::Store(to + kLanesOf<V>, values.second);
  }
};

#define COSETTE_PAIRED_UNARY(name)                                     \
  template <typename V>                                                \
  HWY_INLINE auto name(Paired<V> a)->Paired<decltype(name(a.first))> { \
    return {name(a.first), name(a.second)};                            \
  }
#define COSETTE_PAIRED_BINARY(name)                                                          \
  template <typename V>                                                                      \
  HWY_INLINE auto name(Paired<V> a, Paired<V> b)->Paired<decltype(name(a.first, b.first))> { \
    return {name(a.first, b.first), name(a.second, b.second)};                               \
  }
COSETTE_PAIRED_UNARY(Abs)
COSETTE_PAIRED_UNARY(Neg)
COSETTE_PAIRED_UNARY(Sqrt)
COSETTE_PAIRED_UNARY(Floor)
COSETTE_PAIRED_UNARY(Not)
COSETTE_PAIRED_UNARY(ToFloats)
COSETTE_PAIRED_UNARY(Truncate)
COSETTE_PAIRED_UNARY(LinearLog2)
COSETTE_PAIRED_UNARY(LinearExp2)
COSETTE_PAIRED_BINARY(operator+)
COSETTE_PAIRED_BINARY(operator-)
COSETTE_PAIRED_BINARY(operator*)
COSETTE_PAIRED_BINARY(operator/)
COSETTE_PAIRED_BINARY(operator&)
COSETTE_PAIRED_BINARY(operator|)
COSETTE_PAIRED_BINARY(operator^)
COSETTE_PAIRED_BINARY(operator==)
COSETTE_PAIRED_BINARY(operator!=)
COSETTE_PAIRED_BINARY(operator<)
COSETTE_PAIRED_BINARY(operator>)
COSETTE_PAIRED_BINARY(operator<=)
COSETTE_PAIRED_BINARY(operator>=)
COSETTE_PAIRED_BINARY(Min)
COSETTE_PAIRED_BINARY(Max)
COSETTE_PAIRED_BINARY(CopySign)
COSETTE_PAIRED_BINARY(And)
COSETTE_PAIRED_BINARY(Or)
COSETTE_PAIRED_BINARY(AndNot)
COSETTE_PAIRED_BINARY(operator<<)
COSETTE_PAIRED_BINARY(operator>>)
#undef COSETTE_PAIRED_UNARY
#undef COSETTE_PAIRED_BINARY

// NOLINTBEGIN(bugprone-macro-parentheses): `name` is a template.
#define COSETTE_PAIRED_SHIFT(name)                          \
  template <int kCount, typename I>                         \
  HWY_INLINE Paired<I> name(Paired<I> a) {                  \
    return {name<kCount>(a.first), name<kCount>(a.second)}; \
  }
// NOLINTEND(bugprone-macro-parentheses)
COSETTE_PAIRED_SHIFT(ShiftLeft)
COSETTE_PAIRED_SHIFT(ShiftRight)
COSETTE_PAIRED_SHIFT(ShiftRightUnsigned)
#undef COSETTE_PAIRED_SHIFT

template <typename V>
constexpr bool kIsPaired = false;
template <typename V>
constexpr bool kIsPaired<Paired<V>> = true;

// As many vectors of F side by side as make `kMost` lanes, up to kVectors. Scalars stay single.
template <typename F, int kMost, int kVectors = 4>
struct Abreast {
  using Type = F;
};
template <typename F, int kMost, int kVectors>
requires(kLanesOf<F> > 1 && 2 * kLanesOf<F> <= kMost &&
         kVectors > 1) struct Abreast<F, kMost, kVectors>
    : Abreast<Paired<F>, kMost, kVectors / 2> {
};
template <typename F, int kMost, int kVectors = 4>
using AbreastOf = typename Abreast<F, kMost, kVectors>::Type;

// Calls body(vectors...) on the first vector of each of `values`, then on the second, and so on.
template <typename Body, typename V, typename... Rest>
HWY_INLINE void ForEachVector(const Body& body, V& values, Rest&... rest) {
  if constexpr (kIsPaired<std::remove_const_t<V>>) {
    ForEachVector(body, values.first, rest.first...);
    ForEachVector(body, values.second, rest.second...);
  } else {
    body(values, rest...);
  }
}

// The bitwise OR of the vectors.
template <typename I>
HWY_INLINE auto OrTogether(I values) {
  if constexpr (kIsPaired<I>) {
    return OrTogether(values.first | values.second);
  } else {
    return values;
  }
}

template <typename To, typename From>
HWY_INLINE To BitCast(Paired<From> values) {
  using Half = decltype(To::first);
  return {BitCast<Half>(values.first), BitCast<Half>(values.second)};
}

template <typename V>
HWY_INLINE Paired<V> MulAdd(Paired<V> a, Paired<V> b, Paired<V> c) {
  return {MulAdd(a.first, b.first, c.first), MulAdd(a.second, b.second, c.second)};
}

template <typename V>
HWY_INLINE Paired<V> SelectIfNegative(Paired<V> test, Paired<V> yes, Paired<V> no) {
  return {SelectIfNegative(test.first, yes.first, no.first),
          SelectIfNegative(test.second, yes.second, no.second)};
}

template <typename Mask, typename V>
HWY_INLINE Paired<V> SelectOrZero(Paired<Mask> mask, Paired<V> yes) {
  return {SelectOrZero(mask.first, yes.first), SelectOrZero(mask.second, yes.second)};
}

template <typename Mask, typename V>
HWY_INLINE Paired<V> Select(Paired<Mask> mask, Paired<V> yes, Paired<V> no) {
  return {Select(mask.first, yes.first, no.first), Select(mask.second, yes.second, no.second)};
}

}  // namespace cosette::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
