// Float operations that mean the same on a Highway vector and on a plain float. A kernel written as
// a template over them is its own scalar twin, and gives the same bits at every vector width.
// None may be given a NaN unless it says so.

#if defined(COSETTE_MDCT_GENERIC_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_MDCT_GENERIC_LANES_INL_H
#undef COSETTE_MDCT_GENERIC_LANES_INL_H
#else
#define COSETTE_MDCT_GENERIC_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <cmath>
#include <type_traits>

#include "libtransform/dispatch.h"
#include "libtransform/mdct/rough_math.h"

// The build of `template <typename V = Wide> ... name(...)` for the current target.
// NOLINTNEXTLINE(bugprone-macro-parentheses): `name` is a template.
#define COSETTE_DISPATCH_GENERIC(name) COSETTE_DISPATCH(HWY_STATIC_DISPATCH(name<float>), name<>)

HWY_BEFORE_NAMESPACE();
namespace cosette::generic::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Wide = hn::Vec<hn::CappedTag<float, 16>>;
using Quad = hn::Vec<hn::CappedTag<float, 4>>;

template <typename V>
constexpr bool kIsPlain = std::is_same_v<V, float>;
template <typename V>
concept Vector = std::is_same_v<V, Wide> || std::is_same_v<V, Quad>;
template <typename V>
constexpr int kLanesOf = sizeof(V) / sizeof(float);
template <typename V>
using TagOf = hn::CappedTag<float, kLanesOf<V>>;
template <typename V>
using IntTagOf = hn::RebindToSigned<TagOf<V>>;
// The same kind of value with at most four lanes.
template <typename V>
using Narrow = std::conditional_t<kIsPlain<V>, float, Quad>;

template <typename V>
HWY_INLINE V All(float value) {
  if constexpr (kIsPlain<V>)
    return value;
  else
    return hn::Set(TagOf<V>(), value);
}

template <typename V>
HWY_INLINE V Read(const float* from) {
  if constexpr (kIsPlain<V>)
    return *from;
  else
    return hn::LoadU(TagOf<V>(), from);
}

template <typename V>
HWY_INLINE V Read(const int32_t* from) {
  if constexpr (kIsPlain<V>)
    return static_cast<float>(*from);
  else
    return hn::ConvertTo(TagOf<V>(), hn::LoadU(IntTagOf<V>(), from));
}

HWY_INLINE void Write(float* to, float value) { *to = value; }
template <Vector V>
HWY_INLINE void Write(float* to, V values) {
  hn::StoreU(values, TagOf<V>(), to);
}

template <Vector V>
HWY_INLINE V operator+(V a, float b) {
  return a + All<V>(b);
}
template <Vector V>
HWY_INLINE V operator-(V a, float b) {
  return a - All<V>(b);
}
template <Vector V>
HWY_INLINE V operator*(V a, float b) {
  return a * All<V>(b);
}

// For vectors, argument-dependent lookup finds Highway's operations of these names.
HWY_INLINE float Neg(float a) { return -a; }
HWY_INLINE float Abs(float a) { return std::fabs(a); }
HWY_INLINE float Sqrt(float a) { return std::sqrt(a); }
HWY_INLINE float Min(float a, float b) { return a < b ? a : b; }
HWY_INLINE float Max(float a, float b) { return a > b ? a : b; }
HWY_INLINE float CopySign(float magnitude, float sign) { return std::copysign(magnitude, sign); }
HWY_INLINE float IfThenElse(bool condition, float yes, float no) { return condition ? yes : no; }

template <typename V>
HWY_INLINE V Clamp(V values, float low, float high) {
  return Min(Max(values, All<V>(low)), All<V>(high));
}

// Towards zero, for magnitudes below 2^31.
template <typename V>
HWY_INLINE V Truncate(V values) {
  if constexpr (kIsPlain<V>)
    return static_cast<float>(static_cast<int32_t>(values));
  else
    return hn::ConvertTo(TagOf<V>(), hn::ConvertTo(IntTagOf<V>(), values));
}

// Adds each value, rounded half away from zero and limited to an int32, to `to`, wrapping.
template <typename V>
HWY_INLINE void AddRounded(int32_t* to, V values) {
  constexpr float kLargestInt = 0x1.fffffep30F;
  const V limited = Clamp(values + CopySign(All<V>(0.5F), values), -kLargestInt, kLargestInt);
  if constexpr (kIsPlain<V>) {
    *to = static_cast<int32_t>(int64_t{*to} + static_cast<int32_t>(limited));
  } else {
    const IntTagOf<V> ints;
    hn::StoreU(hn::LoadU(ints, to) + hn::ConvertTo(ints, limited), ints, to);
  }
}

using cosette::RoughExp2;
using cosette::RoughLog2;

template <Vector V>
HWY_INLINE V RoughLog2(V values) {
  const V bits = hn::ConvertTo(TagOf<V>(), hn::BitCast(IntTagOf<V>(), values));
  return bits * (1 / kMantissaUnits) - kExponentBias;
}

template <Vector V>
HWY_INLINE V RoughExp2(V values) {
  const V bits = (values + kExponentBias) * kMantissaUnits;
  return hn::BitCast(TagOf<V>(), hn::ConvertTo(IntTagOf<V>(), bits));
}

template <typename V>
HWY_INLINE V Reversed(V values) {
  if constexpr (kLanesOf<V> == 1)
    return values;
  else
    return hn::Reverse(TagOf<V>(), values);
}

// Every second float of the 2 * lanes at `from`, from the first (phase 0) or the second (1).
template <typename V, int kPhase>
HWY_INLINE V ReadAlternate(const float* from) {
  if constexpr (kLanesOf<V> == 1) {
    return Read<V>(from + kPhase);
  } else if constexpr (kPhase == 0) {
    return ConcatEven(TagOf<V>(), Read<V>(from + kLanesOf<V>), Read<V>(from));
  } else {
    return ConcatOdd(TagOf<V>(), Read<V>(from + kLanesOf<V>), Read<V>(from));
  }
}

template <typename V>
HWY_INLINE void WriteAlternating(float* to, V even, V odd) {
  if constexpr (kLanesOf<V> == 1) {
    Write(to, even);
    Write(to + 1, odd);
  } else {
    hn::StoreInterleaved2(even, odd, TagOf<V>(), to);
  }
}

// to[column * to_stride + row] = rows[row][column], for four rows and columns of 32-bit values.
template <typename V, typename T>
HWY_INLINE void Transpose4(const T* row0, const T* row1, const T* row2, const T* row3, T* to,
                           ptrdiff_t to_stride) {
  if constexpr (kLanesOf<V> == 1) {
    for (int column = 0; column < 4; ++column, to += to_stride) {
      to[0] = row0[column];
      to[1] = row1[column];
      to[2] = row2[column];
      to[3] = row3[column];
    }
  } else {
    const hn::CappedTag<T, 4> tag;
    const auto low_even = InterleaveLower(tag, LoadU(tag, row0), LoadU(tag, row2));
    const auto low_odd = InterleaveLower(tag, LoadU(tag, row1), LoadU(tag, row3));
    const auto high_even = InterleaveUpper(tag, LoadU(tag, row0), LoadU(tag, row2));
    const auto high_odd = InterleaveUpper(tag, LoadU(tag, row1), LoadU(tag, row3));
    StoreU(InterleaveLower(tag, low_even, low_odd), tag, to);
    StoreU(InterleaveUpper(tag, low_even, low_odd), tag, to + to_stride);
    StoreU(InterleaveLower(tag, high_even, high_odd), tag, to + 2 * to_stride);
    StoreU(InterleaveUpper(tag, high_even, high_odd), tag, to + 3 * to_stride);
  }
}

// The transpose of a matrix whose sides are multiples of four.
template <typename V, typename T>
HWY_INLINE void Transpose(const T* from, ptrdiff_t from_stride, int rows, int columns, T* to,
                          ptrdiff_t to_stride) {
  for (int row = 0; row < rows; row += 4) {
    for (int column = 0; column < columns; column += 4) {
      const T* corner = from + row * from_stride + column;
      Transpose4<V>(corner, corner + from_stride, corner + 2 * from_stride,
                    corner + 3 * from_stride, to + column * to_stride + row, to_stride);
    }
  }
}

}  // namespace cosette::generic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
