// The layer over Highway. A kernel is a template over F, which is a vector of floats in the build
// for each target and a plain float in the kernel's scalar twin. Every operation here gives the
// same bits for both, at any vector width. A whole kernel file:
//
//   #undef HWY_TARGET_INCLUDE
//   #define HWY_TARGET_INCLUDE "libcodec/example.cc"
//   #include <hwy/foreach_target.h>
//
//   #include "libtransform/simd/lanes-inl.h"
//
//   HWY_BEFORE_NAMESPACE();
//   namespace cosette::example::HWY_NAMESPACE {
//   using namespace simd::HWY_NAMESPACE;
//
//   template <typename F = Floats>
//   void ScaleLanes(const int32_t* levels, float gain, float* out) {
//     for (int lane = 0; lane < kLanes; lane += kLanesOf<F>) {
//       const auto level = Load<IntsOf<F>>(levels + lane);
//       const F size = ToFloats(Abs(level) + 1) * gain;
//       Store(out + lane, Select(level == 0, Splat<F>(0), LinearLog2(size)));
//     }
//   }
//
//   }  // namespace cosette::example::HWY_NAMESPACE
//   HWY_AFTER_NAMESPACE();
//
//   #if HWY_ONCE
//   namespace cosette::example {
//   void Scale(const int32_t* levels, float gain, float* out) {
//     COSETTE_DISPATCH(ScaleLanes)(levels, gain, out);
//   }
//   }  // namespace cosette::example
//   #endif
//
// A vector has at most 16 lanes, so arrays come in multiples of 16; they need no alignment. A
// lambda needs HWY_ATTR after its parameters. To dispatch many kernels at once, return a struct of
// pointers to them. A function or operator of the same name in the kernel's own namespace hides
// the one here, unless a using-declaration brings that in.
//
// Where Highway's operation needs no tag, it is used as it is, and this file adds the scalar twin:
//
//   all values    + - *  == != < >  Min Max Abs Neg
//   floats        /  <= >=  Sqrt Floor CopySign
//   integers      & | ^  << >>  ShiftLeft<n> ShiftRight<n>; all wrap around
//   masks         And Or Xor Not AndNot
//
// Either operand of an operator may be a number of exactly the lanes' type, and so may the second
// of Min and Max. No operation may be given a NaN unless it says so. shuffles-inl.h moves values
// between lanes, and paired-inl.h runs two vectors side by side. For anything else a kernel calls
// Highway (hn::) with TagOf, and does the scalar case under `if constexpr (kIsScalar<F>)`.

#if defined(COSETTE_SIMD_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_SIMD_LANES_INL_H
#undef COSETTE_SIMD_LANES_INL_H
#else
#define COSETTE_SIMD_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "libtransform/math/coarse_log.h"
#include "libtransform/simd/dispatch.h"

// Copies of a large loop body would multiply the code and its compile time for no speed.
#define COSETTE_KEEP_ROLLED _Pragma("GCC unroll 1")

HWY_BEFORE_NAMESPACE();
namespace cosette::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Types

constexpr int kMostLanes = 16;
using Floats = hn::Vec<hn::CappedTag<float, kMostLanes>>;

// The scalar twin of a vector of int32_t, whose own overflow would be undefined.
struct Int {
  Int() = default;
  HWY_INLINE Int(int32_t value) : raw(value) {}  // NOLINT(google-explicit-constructor)
  int32_t raw;
};

template <typename V>
constexpr bool kIsScalar = std::is_floating_point_v<V> || std::is_same_v<V, Int>;
template <typename V>
concept Vector = requires {
  typename hn::DFromV<V>;
};
template <Vector V>
using TagOf = hn::DFromV<V>;

// What differs between the kinds of value: scalars, vectors, and the pairs of paired-inl.h.
template <typename V>
struct Kind;

template <typename V>
requires kIsScalar<V>
struct Kind<V> {
  using Lane = std::conditional_t<std::is_same_v<V, Int>, int32_t, V>;
  template <typename T, int>
  using Like = std::conditional_t<std::is_same_v<T, int32_t>, Int, T>;
  static constexpr int kCount = 1;

  static HWY_INLINE V Splat(Lane value) { return value; }
  static HWY_INLINE V Load(const Lane* from) { return *from; }
  static HWY_INLINE void Store(Lane* to, V value) { *to = std::bit_cast<Lane>(value); }
};

template <Vector V>
struct Kind<V> {
  using Lane = hn::TFromD<TagOf<V>>;
  static constexpr int kCount = hn::MaxLanes(TagOf<V>());
  // Highway 1.0 has no vectors of doubles for WebAssembly.
  template <typename T, int kMost>
  using Like = std::conditional_t<std::is_same_v<T, double> && !HWY_HAVE_FLOAT64, double,
                                  hn::Vec<hn::CappedTag<T, (kMost < kCount ? kMost : kCount)>>>;

  static HWY_INLINE V Splat(Lane value) { return hn::Set(TagOf<V>(), value); }
  static HWY_INLINE V Load(const Lane* from) { return hn::LoadU(TagOf<V>(), from); }
  static HWY_INLINE void Store(Lane* to, V values) { hn::StoreU(values, TagOf<V>(), to); }
};

template <typename V>
using LaneOf = typename Kind<V>::Lane;
template <typename V>
constexpr int kLanesOf = Kind<V>::kCount;

// The same kind of value as V, with lanes of type T: no more of them than V has, nor than kMost.
template <typename T, typename V, int kMost = kMostLanes>
using Like = typename Kind<V>::template Like<T, kMost>;
template <typename F>
using IntsOf = Like<int32_t, F>;
template <typename I>
using FloatsOf = Like<float, I>;
template <typename V, int kMost>
using Capped = Like<LaneOf<V>, V, kMost>;

// Calls body(0) to body(kCount - 1) in straight-line code, so that arrays stay in registers.
template <int kCount, typename Body>
HWY_INLINE void Unrolled(const Body& body) {
  if constexpr (kCount > 0) {
    Unrolled<kCount - 1>(body);
    body(kCount - 1);
  }
}

// Conversions

HWY_INLINE float ToFloats(Int value) { return static_cast<float>(value.raw); }
template <Vector I>
HWY_INLINE FloatsOf<I> ToFloats(I values) {
  return hn::ConvertTo(TagOf<FloatsOf<I>>(), values);
}

// To integers, towards zero. The values must fit: Highway's conversion takes four operations on
// x86, to saturate.
HWY_INLINE Int Truncate(float value) { return static_cast<int32_t>(value); }
template <Vector F>
HWY_INLINE IntsOf<F> Truncate(F values) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3
  if constexpr (kLanesOf<F> == 16) {
    return {_mm512_maskz_cvttps_epi32(0xFFFF, values.raw)};
  } else if constexpr (kLanesOf<F> == 8) {
    return {_mm256_cvttps_epi32(values.raw)};
  } else {
    return {_mm_cvttps_epi32(values.raw)};
  }
#else
  return hn::ConvertTo(TagOf<IntsOf<F>>(), values);
#endif
}

template <typename To, typename From>
requires kIsScalar<From> || Vector<From> HWY_INLINE To BitCast(From values) {
  if constexpr (kIsScalar<From>) {
    return std::bit_cast<To>(values);
  } else {
    return hn::BitCast(TagOf<To>(), values);
  }
}

// Memory

template <typename V>
HWY_INLINE V Splat(LaneOf<V> value) {
  return Kind<V>::Splat(value);
}

// Floats may also be loaded from int32_t, and both from int16_t, which converts them.
template <typename V, typename T>
HWY_INLINE V Load(const T* from) {
  if constexpr (std::is_same_v<T, LaneOf<V>>) {
    return Kind<V>::Load(from);
  } else if constexpr (std::is_floating_point_v<LaneOf<V>>) {
    return ToFloats(Load<IntsOf<V>>(from));
  } else if constexpr (kIsScalar<V>) {
    return *from;
  } else if constexpr (!Vector<V>) {
    using Half = decltype(V::first);
    return {Load<Half>(from), Load<Half>(from + kLanesOf<Half>)};
  } else {
    return hn::PromoteTo(TagOf<V>(), hn::LoadU(hn::Rebind<T, TagOf<V>>(), from));
  }
}

template <typename V>
HWY_INLINE void Store(LaneOf<V>* to, V values) {
  Kind<V>::Store(to, values);
}

// The scalar twins of Highway's operations

HWY_INLINE Int operator+(Int a, Int b) { return static_cast<int32_t>(int64_t{a.raw} + b.raw); }
HWY_INLINE Int operator-(Int a, Int b) { return static_cast<int32_t>(int64_t{a.raw} - b.raw); }
HWY_INLINE Int operator*(Int a, Int b) { return static_cast<int32_t>(int64_t{a.raw} * b.raw); }
HWY_INLINE Int operator&(Int a, Int b) { return a.raw & b.raw; }
HWY_INLINE Int operator|(Int a, Int b) { return a.raw | b.raw; }
HWY_INLINE Int operator^(Int a, Int b) { return a.raw ^ b.raw; }
HWY_INLINE Int operator<<(Int a, Int count) { return a.raw << count.raw; }
HWY_INLINE Int operator>>(Int a, Int count) { return a.raw >> count.raw; }
HWY_INLINE Int& operator+=(Int& a, Int b) { return a = a + b; }
HWY_INLINE Int& operator-=(Int& a, Int b) { return a = a - b; }
HWY_INLINE bool operator==(Int a, Int b) { return a.raw == b.raw; }
HWY_INLINE bool operator<(Int a, Int b) { return a.raw < b.raw; }
HWY_INLINE bool operator>(Int a, Int b) { return a.raw > b.raw; }

template <int kCount>
HWY_INLINE Int ShiftLeft(Int value) {
  return value << kCount;
}
template <int kCount>
HWY_INLINE Int ShiftRight(Int value) {
  return value >> kCount;
}

template <typename V>
requires kIsScalar<V> HWY_INLINE V Min(V a, std::type_identity_t<V> b) { return a < b ? a : b; }
template <typename V>
requires kIsScalar<V> HWY_INLINE V Max(V a, std::type_identity_t<V> b) { return a > b ? a : b; }

HWY_INLINE Int Neg(Int value) { return 0 - value; }
HWY_INLINE Int Abs(Int value) { return value < 0 ? Neg(value) : value; }
HWY_INLINE float Neg(float value) { return -value; }
HWY_INLINE float Abs(float value) { return std::fabs(value); }
HWY_INLINE float Sqrt(float value) { return std::sqrt(value); }
HWY_INLINE float CopySign(float magnitude, float sign) { return std::copysign(magnitude, sign); }
template <std::floating_point T>
HWY_INLINE T Floor(T value) {
  return std::floor(value);
}

HWY_INLINE bool And(bool a, bool b) { return a && b; }
HWY_INLINE bool Or(bool a, bool b) { return a || b; }
HWY_INLINE bool Xor(bool a, bool b) { return a != b; }
HWY_INLINE bool Not(bool a) { return !a; }
HWY_INLINE bool AndNot(bool negated, bool b) { return !negated && b; }

// Vectors with numbers. A double beside floats is refused: the scalar twin would compute in double.

template <typename T, typename V>
concept NumberFor = !kIsScalar<V> && std::same_as<T, LaneOf<V>>;

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is an operator.
#define COSETTE_WITH_NUMBERS(op)          \
  template <typename V, NumberFor<V> T>   \
  HWY_INLINE auto operator op(V a, T b) { \
    return a op Splat<V>(b);              \
  }                                       \
  template <typename V, NumberFor<V> T>   \
  HWY_INLINE auto operator op(T a, V b) { \
    return Splat<V>(a) op b;              \
  }
// NOLINTEND(bugprone-macro-parentheses)
COSETTE_WITH_NUMBERS(+)
COSETTE_WITH_NUMBERS(-)
COSETTE_WITH_NUMBERS(*)
COSETTE_WITH_NUMBERS(/)
COSETTE_WITH_NUMBERS(&)
COSETTE_WITH_NUMBERS(|)
COSETTE_WITH_NUMBERS(^)
COSETTE_WITH_NUMBERS(==)
COSETTE_WITH_NUMBERS(!=)
COSETTE_WITH_NUMBERS(<)
COSETTE_WITH_NUMBERS(>)
COSETTE_WITH_NUMBERS(<=)
COSETTE_WITH_NUMBERS(>=)
#undef COSETTE_WITH_NUMBERS

template <Vector I>
HWY_INLINE I operator<<(I values, int count) {
  return hn::ShiftLeftSame(values, count);
}
template <Vector I>
HWY_INLINE I operator>>(I values, int count) {
  return hn::ShiftRightSame(values, count);
}

template <typename V>
requires(!kIsScalar<V>) HWY_INLINE V Min(V a, LaneOf<V> b) { return Min(a, Splat<V>(b)); }
template <typename V>
requires(!kIsScalar<V>) HWY_INLINE V Max(V a, LaneOf<V> b) { return Max(a, Splat<V>(b)); }

// Masks, which comparisons give. The scalar twin's is a bool.

// For use with the masks of V, whose lanes may be of another type.
template <typename V, typename Mask>
HWY_INLINE auto MaskFor(Mask mask) {
  if constexpr (kIsScalar<V>) {
    return mask;
  } else {
    return hn::RebindMask(TagOf<V>(), mask);
  }
}

// A mask from floats may select integers, and the other way round.
template <typename V>
requires kIsScalar<V> HWY_INLINE V Select(bool mask, V yes, V no) { return mask ? yes : no; }
template <typename Mask, Vector V>
HWY_INLINE V Select(Mask mask, V yes, V no) {
  return hn::IfThenElse(MaskFor<V>(mask), yes, no);
}

template <typename Mask, typename V>
HWY_INLINE V SelectOrZero(Mask mask, V yes) {
  if constexpr (Vector<V>) {
    return hn::IfThenElseZero(MaskFor<V>(mask), yes);
  } else {
    return Select(mask, yes, Splat<V>(0));
  }
}

// `test` is a float, and not -0.
template <typename V>
HWY_INLINE V SelectIfNegative(V test, V yes, V no) {
  if constexpr (Vector<V> && (HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_SSE4)) {
    return IfNegativeThenElse(test, yes, no);
  } else {
    return Select(test < 0.0F, yes, no);
  }
}

// These three take a mask of V. What they give depends on the width, so it must not reach a file.
template <typename V, typename Mask>
HWY_INLINE bool AllTrue(Mask mask) {
  if constexpr (kIsScalar<V>) {
    return mask;
  } else {
    return hn::AllTrue(TagOf<V>(), mask);
  }
}
template <typename V, typename Mask>
HWY_INLINE bool AllFalse(Mask mask) {
  if constexpr (kIsScalar<V>) {
    return !mask;
  } else {
    return hn::AllFalse(TagOf<V>(), mask);
  }
}
template <typename V, typename Mask>
HWY_INLINE size_t CountTrue(Mask mask) {
  if constexpr (kIsScalar<V>) {
    return mask ? 1 : 0;
  } else {
    return hn::CountTrue(TagOf<V>(), mask);
  }
}

// Across the lanes. There is no sum of floats, whose order would depend on the width.

HWY_INLINE int32_t ReduceSum(Int value) { return value.raw; }
template <Vector I>
requires std::integral<LaneOf<I>> HWY_INLINE LaneOf<I> ReduceSum(I values) {
  return hn::GetLane(hn::SumOfLanes(TagOf<I>(), values));
}

template <typename V>
HWY_INLINE LaneOf<V> ReduceMax(V values) {
  if constexpr (kIsScalar<V>) {
    return std::bit_cast<LaneOf<V>>(values);
  } else {
    return hn::GetLane(hn::MaxOfLanes(TagOf<V>(), values));
  }
}

// Arithmetic

// The twin of Highway's a * b + c, which some targets fuse. It is fit only for guesses, and for
// products that are exact.
HWY_INLINE float MulAdd(float a, float b, float c) { return a * b + c; }

// Shifts zeros in.
template <int kCount>
HWY_INLINE Int ShiftRightUnsigned(Int value) {
  return static_cast<int32_t>(static_cast<uint32_t>(value.raw) >> kCount);
}
template <int kCount, Vector I>
HWY_INLINE I ShiftRightUnsigned(I values) {
  return BitCast<I>(hn::ShiftRight<kCount>(BitCast<Like<uint32_t, I>>(values)));
}

// Each lane holds two int16_t. Gives the product of the low halves plus that of the high halves.
HWY_INLINE Int PairProducts(Int a, Int b) {
  return ShiftRight<16>(ShiftLeft<16>(a)) * ShiftRight<16>(ShiftLeft<16>(b)) +
         ShiftRight<16>(a) * ShiftRight<16>(b);
}
template <Vector I>
HWY_INLINE I PairProducts(I a, I b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3
  if constexpr (kLanesOf<I> == 16) {
    return {_mm512_madd_epi16(a.raw, b.raw)};
  } else if constexpr (kLanesOf<I> == 8) {
    return {_mm256_madd_epi16(a.raw, b.raw)};
  } else {
    return {_mm_madd_epi16(a.raw, b.raw)};
  }
#else
  return ShiftRight<16>(ShiftLeft<16>(a)) * ShiftRight<16>(ShiftLeft<16>(b)) +
         ShiftRight<16>(a) * ShiftRight<16>(b);
#endif
}

// For the sums of a long loop, which GCC 12 would otherwise keep twice over, as two types.
template <typename I>
HWY_INLINE void AddPairProducts(I& sum, I a, I b) {
  sum = sum + PairProducts(a, b);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3
  if constexpr (!kIsScalar<I>) asm volatile("" : "+v"(sum.raw));
#endif
}

// Sends a quiet NaN to `low` on every target.
template <typename V>
HWY_INLINE V Clamp(V values, LaneOf<V> low, LaneOf<V> high) {
#if HWY_ARCH_ARM_V7
  return Min(Select(values > low, values, Splat<V>(low)), high);
#else
  // Here Max gives its second operand if the first is NaN.
  return Min(Max(values, low), high);
#endif
}

// To the nearest whole number, ties to even, for magnitudes below 2^22.
template <typename F>
HWY_INLINE F Nearest(F values) {
  return (values + 0x1.8p23F) - 0x1.8p23F;
}

// The binary logarithm of a positive float, linear between powers of two: its bits, read as fixed
// point. LinearExp2 is the inverse, for arguments within +-126.
constexpr int32_t kBitsOfOne = 127 << 23;
template <typename F>
HWY_INLINE F LinearLog2(F values) {
  return ToFloats(BitCast<IntsOf<F>>(values) - kBitsOfOne) * 0x1p-23F;
}
template <typename F>
HWY_INLINE F LinearExp2(F values) {
  return BitCast<F>(Truncate(values * 0x1p23F) + kBitsOfOne);
}

// The vector forms of math/coarse_log.h.
template <Vector F>
HWY_INLINE F CoarseLog2(F values) {
  return ToFloats(BitCast<IntsOf<F>>(values)) * (1 / kMantissaUnits) - kExponentBias;
}
template <Vector F>
HWY_INLINE F CoarseExp2(F values) {
  return BitCast<F>(Truncate((values + kExponentBias) * kMantissaUnits));
}

}  // namespace cosette::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
