// The operations of lanes-inl.h that move values from one lane to another.

#if defined(COSETTE_SIMD_SHUFFLES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_SIMD_SHUFFLES_INL_H
#undef COSETTE_SIMD_SHUFFLES_INL_H
#else
#define COSETTE_SIMD_SHUFFLES_INL_H
#endif

#include "libtransform/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::simd::HWY_NAMESPACE {

template <typename V>
HWY_INLINE V Reverse(V values) {
  if constexpr (kLanesOf<V> == 1) {
    return values;
  } else {
    return hn::Reverse(TagOf<V>(), values);
  }
}

// For each mask of eight lanes, its set lanes in order.
inline constexpr auto kChosenLanes = [] {
  std::array<std::array<int32_t, 8>, 256> lanes{};
  for (int mask = 0; mask < 256; ++mask) {
    for (int lane = 0, count = 0; lane < 8; ++lane) {
      if ((mask >> lane & 1) != 0) lanes[mask][count++] = lane;
    }
  }
  return lanes;
}();

// Moves the chosen lanes of 32 bits to the front, in order. The rest are unspecified.
template <typename V, typename Mask>
HWY_INLINE V Chosen(V values, [[maybe_unused]] Mask chosen) {
  if constexpr (kLanesOf<V> == 1) {
    return values;
  } else if constexpr (kLanesOf<V> == kMostLanes) {
    return hn::Compress(values, MaskFor<V>(chosen));
  } else {
    // Highway 1.0 would copy its own table to the stack on every call.
    uint8_t bits[8] = {};
    hn::StoreMaskBits(TagOf<V>(), MaskFor<V>(chosen), bits);
    return hn::TableLookupLanes(values,
                                hn::SetTableIndices(TagOf<V>(), kChosenLanes[bits[0]].data()));
  }
}

// Every second value of the two vectors at `from`, from the first (phase 0) or the second (1).
template <typename V, int kPhase>
HWY_INLINE V LoadAlternate(const LaneOf<V>* from) {
  if constexpr (kLanesOf<V> == 1) {
    return Load<V>(from + kPhase);
  } else if constexpr (kPhase == 0) {
    return ConcatEven(TagOf<V>(), Load<V>(from + kLanesOf<V>), Load<V>(from));
  } else {
    return ConcatOdd(TagOf<V>(), Load<V>(from + kLanesOf<V>), Load<V>(from));
  }
}

// The first lane of each of two or four vectors, then the second of each, and so on.
template <typename V, std::same_as<V>... Rest>
HWY_INLINE void StoreInterleaved(LaneOf<V>* to, V first, Rest... rest) {
  if constexpr (kLanesOf<V> == 1) {
    Store(to, first);
    (Store(++to, rest), ...);
  } else if constexpr (sizeof...(rest) == 1) {
    hn::StoreInterleaved2(first, rest..., TagOf<V>(), to);
  } else {
    hn::StoreInterleaved4(first, rest..., TagOf<V>(), to);
  }
}

template <typename V>
HWY_INLINE void TransposeSquare(V (&lines)[4]) {
  static_assert(kLanesOf<V> == 4);
  const TagOf<V> tag;
  const V even_left = InterleaveLower(tag, lines[0], lines[2]);
  const V odd_left = InterleaveLower(tag, lines[1], lines[3]);
  const V even_right = InterleaveUpper(tag, lines[0], lines[2]);
  const V odd_right = InterleaveUpper(tag, lines[1], lines[3]);
  lines[0] = InterleaveLower(tag, even_left, odd_left);
  lines[1] = InterleaveUpper(tag, even_left, odd_left);
  lines[2] = InterleaveLower(tag, even_right, odd_right);
  lines[3] = InterleaveUpper(tag, even_right, odd_right);
}

// The first four columns of as many rows as V has lanes, which is one or four.
template <typename V>
HWY_INLINE void LoadColumns(const LaneOf<V>* const (&rows)[4], V (&columns)[4]) {
  if constexpr (kLanesOf<V> == 1) {
    for (int i = 0; i < 4; ++i) columns[i] = Load<V>(rows[0] + i);
  } else {
    Unrolled<4>([&](int i) HWY_ATTR { columns[i] = Load<V>(rows[i]); });
    TransposeSquare(columns);
  }
}

template <typename V>
HWY_INLINE void LoadColumns(const LaneOf<V>* from, ptrdiff_t stride, V (&columns)[4]) {
  if constexpr (kLanesOf<V> == 1) stride = 0;
  LoadColumns({from, from + stride, from + 2 * stride, from + 3 * stride}, columns);
}

// to[column * to_stride + row] = rows[row][column], for four rows and columns of 32-bit values.
template <typename F, typename T>
HWY_INLINE void Transpose4(const T* const (&rows)[4], T* to, ptrdiff_t to_stride) {
  if constexpr (kLanesOf<F> == 1) {
    for (int column = 0; column < 4; ++column, to += to_stride) {
      for (int row = 0; row < 4; ++row) to[row] = rows[row][column];
    }
  } else {
    Like<T, F, 4> columns[4];
    LoadColumns(rows, columns);
    Unrolled<4>([&](int i) HWY_ATTR { Store(to + i * to_stride, columns[i]); });
  }
}

// The transpose of a matrix whose sides are multiples of four.
template <typename F, typename T>
HWY_INLINE void Transpose(const T* from, ptrdiff_t from_stride, int rows, int columns, T* to,
                          ptrdiff_t to_stride) {
  for (int row = 0; row < rows; row += 4) {
    for (int column = 0; column < columns; column += 4) {
      const T* corner = from + row * from_stride + column;
      Transpose4<F, T>(
          {corner, corner + from_stride, corner + 2 * from_stride, corner + 3 * from_stride},
          to + column * to_stride + row, to_stride);
    }
  }
}

}  // namespace cosette::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
