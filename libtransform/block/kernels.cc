#include "libtransform/block/kernels.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

#include "libtransform/aligned_buffer.h"
#include "libtransform/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libtransform/block/kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef KEEP_ROLLED
// Copies of a whole 1-D transform would multiply the code and its compile time for no speed.
#define KEEP_ROLLED _Pragma("GCC unroll 1")

namespace cosette::transform {
namespace {
constexpr size_t kSize = BlockTransform::kSize;
constexpr size_t kLanes = BlockTransform::kLanes;
constexpr double kLargestInteger = std::numeric_limits<int32_t>::max();
}  // namespace
}  // namespace cosette::transform
#endif

HWY_BEFORE_NAMESPACE();
namespace cosette::transform::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

template <typename T>
struct Lanes {
  using D = hn::CappedTag<T, kLanes>;
  using V = hn::Vec<D>;

  static HWY_INLINE size_t Count() { return hn::Lanes(D()); }
  static HWY_INLINE V Load(const T* from) { return hn::Load(D(), from); }
  static HWY_INLINE void Store(V v, T* to) { hn::Store(v, D(), to); }
  static HWY_INLINE V Add(V a, V b) { return Wrapping(hn::Add(Unsigned(a), Unsigned(b))); }
  static HWY_INLINE V Subtract(V a, V b) { return Wrapping(hn::Sub(Unsigned(a), Unsigned(b))); }
  static HWY_INLINE V Negate(V v) { return Subtract(hn::Zero(D()), v); }
  static HWY_INLINE V Scale(V v, T factor) {
    return Wrapping(hn::Mul(Unsigned(v), Unsigned(hn::Set(D(), factor))));
  }
  static HWY_INLINE V Round(V v) { return hn::Floor(hn::Add(v, hn::Set(D(), T{0.5}))); }

  // floor(v * kNumerator / 2^kShift + 1/2)
  template <int kNumerator, int kShift>
  static HWY_INLINE V Lift(V v) {
    const V product = kNumerator == 1 ? v : kNumerator == -1 ? Negate(v) : Scale(v, kNumerator);
    return hn::ShiftRight<kShift>(Add(product, hn::Set(D(), 1 << (kShift - 1))));
  }

  static HWY_INLINE void StoreSaturated(V v, int32_t* to) {
    const V limit = hn::Set(D(), kLargestInteger);
    const hn::Rebind<int32_t, D> narrow;
    hn::Store(hn::DemoteTo(narrow, hn::Min(hn::Max(v, hn::Neg(limit)), limit)), narrow, to);
  }

 private:
  // Highway's one-lane target multiplies signed lanes in C++, where overflow is undefined.
  using Arithmetic = hn::Rebind<std::conditional_t<std::is_integral_v<T>, uint32_t, T>, D>;
  static HWY_INLINE auto Unsigned(V v) { return hn::BitCast(Arithmetic(), v); }
  static HWY_INLINE V Wrapping(hn::Vec<Arithmetic> v) { return hn::BitCast(D(), v); }
};

#include "libtransform/block/kernels-inl.h"

}  // namespace
}  // namespace cosette::transform::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::transform {
namespace {
namespace scalar {

template <typename T>
struct Lanes {
  using Arithmetic = std::conditional_t<std::is_integral_v<T>, uint32_t, T>;

  static size_t Count() { return 1; }
  static T Load(const T* from) { return *from; }
  static void Store(T v, T* to) { *to = v; }
  static T Add(Arithmetic a, Arithmetic b) { return a + b; }
  static T Subtract(Arithmetic a, Arithmetic b) { return a - b; }
  static T Negate(T v) { return Subtract(0, v); }
  static T Scale(Arithmetic v, Arithmetic factor) { return v * factor; }
  static T Round(T v) { return std::floor(v + T{0.5}); }

  template <int kNumerator, int kShift>
  static T Lift(T v) {
    return Add(Scale(v, kNumerator), 1 << (kShift - 1)) >> kShift;
  }

  static void StoreSaturated(T v, int32_t* to) {
    *to = static_cast<int32_t>(std::clamp(v, -kLargestInteger, kLargestInteger));
  }
};

#include "libtransform/block/kernels-inl.h"

}  // namespace scalar
}  // namespace

void TransformBlocks(const BlockGraphs& graphs, Direction direction, void* data, size_t groups) {
  COSETTE_DISPATCH(scalar::RunKernel, RunKernel)(graphs, direction, data, groups);
}

}  // namespace cosette::transform
#endif
