// The operations that kernels are written in, on one value at a time. With these a kernel is its
// own scalar twin; simd/vector_lanes-inl.h has the same operations on Highway vectors.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

// Copies of a large loop body would multiply the code and its compile time for no speed.
#define COSETTE_KEEP_ROLLED _Pragma("GCC unroll 1")
#define COSETTE_UNROLLED _Pragma("GCC unroll 8")

namespace cosette::transform {

inline constexpr double kLargestInteger = std::numeric_limits<int32_t>::max();

template <typename T>
struct ScalarLanes {
  using V = T;
  // Integers wrap around.
  using Arithmetic = std::conditional_t<std::is_integral_v<T>, uint32_t, T>;
  static constexpr size_t kCount = 1;

  static T Set(T value) { return value; }
  static T Load(const T* from) { return *from; }
  static void Store(T v, T* to) { *to = v; }
  static T Add(Arithmetic a, Arithmetic b) { return a + b; }
  static T Subtract(Arithmetic a, Arithmetic b) { return a - b; }
  static T Multiply(Arithmetic a, Arithmetic b) { return a * b; }
  static T Negate(T v) { return Subtract(0, v); }
  static T Scale(T v, T factor) { return Multiply(v, factor); }
  static T Round(T v) { return std::floor(v + T{0.5}); }
  static T Reverse(T v) { return v; }

  // floor(v * kNumerator / 2^kShift + 1/2)
  template <int kNumerator, int kShift>
  static T Lift(T v) {
    return Add(Scale(v, kNumerator), 1 << (kShift - 1)) >> kShift;
  }

  // A NaN gives the lowest value.
  static void StoreSaturated(T v, int32_t* to) {
    *to = static_cast<int32_t>(v > -kLargestInteger ? std::min(v, kLargestInteger)
                                                    : -kLargestInteger);
  }

  static void LoadPairs(const T* from, T& a, T& b) {
    a = from[0];
    b = from[1];
  }
  static void StorePairs(T a, T b, T* to) {
    to[0] = a;
    to[1] = b;
  }
  static void StoreQuads(T a, T b, T c, T d, T* to) {
    StorePairs(a, b, to);
    StorePairs(c, d, to + 2);
  }
};

}  // namespace cosette::transform
