// The operations of simd/scalar_lanes.h on Highway vectors. Included once for each target.
#if defined(COSETTE_VECTOR_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_VECTOR_LANES_INL_H
#undef COSETTE_VECTOR_LANES_INL_H
#else
#define COSETTE_VECTOR_LANES_INL_H
#endif

#include <hwy/highway.h>

#include "libtransform/simd/scalar_lanes.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::transform::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// At most kMostLanes lanes. Addresses need no alignment.
template <typename T, size_t kMostLanes>
struct Lanes {
  using D = hn::CappedTag<T, kMostLanes>;
  using V = hn::Vec<D>;
  static constexpr size_t kCount = hn::MaxLanes(D());

  static HWY_INLINE V Set(T value) { return hn::Set(D(), value); }
  static HWY_INLINE V Load(const T* from) { return hn::LoadU(D(), from); }
  static HWY_INLINE void Store(V v, T* to) { hn::StoreU(v, D(), to); }
  static HWY_INLINE V Add(V a, V b) { return Wrapped(hn::Add(Operand(a), Operand(b))); }
  static HWY_INLINE V Subtract(V a, V b) { return Wrapped(hn::Sub(Operand(a), Operand(b))); }
  static HWY_INLINE V Multiply(V a, V b) { return Wrapped(hn::Mul(Operand(a), Operand(b))); }
  static HWY_INLINE V Negate(V v) { return Subtract(hn::Zero(D()), v); }
  static HWY_INLINE V Scale(V v, T factor) { return Multiply(v, Set(factor)); }
  static HWY_INLINE V Round(V v) { return hn::Floor(hn::Add(v, Set(0.5))); }
  static HWY_INLINE V Reverse(V v) { return hn::Reverse(D(), v); }

  template <int kNumerator, int kShift>
  static HWY_INLINE V Lift(V v) {
    const V product = kNumerator == 1 ? v : kNumerator == -1 ? Negate(v) : Scale(v, kNumerator);
    return hn::ShiftRight<kShift>(Add(product, Set(1 << (kShift - 1))));
  }

  static HWY_INLINE void StoreSaturated(V v, int32_t* to) {
    const V lowest = Set(-kLargestInteger);
    const V clamped = hn::IfThenElse(hn::Gt(v, lowest), hn::Min(v, Set(kLargestInteger)), lowest);
    const hn::Rebind<int32_t, D> narrow;
    hn::StoreU(hn::DemoteTo(narrow, clamped), narrow, to);
  }

  static HWY_INLINE void LoadPairs(const T* from, V& a, V& b) {
    hn::LoadInterleaved2(D(), from, a, b);
  }
  static HWY_INLINE void StorePairs(V a, V b, T* to) { hn::StoreInterleaved2(a, b, D(), to); }
  static HWY_INLINE void StoreQuads(V a, V b, V c, V d, T* to) {
    hn::StoreInterleaved4(a, b, c, d, D(), to);
  }

 private:
  // Highway's one-lane target multiplies signed lanes in C++, where overflow is undefined.
  using Arithmetic = hn::Rebind<typename ScalarLanes<T>::Arithmetic, D>;
  static HWY_INLINE auto Operand(V v) { return hn::BitCast(Arithmetic(), v); }
  static HWY_INLINE V Wrapped(hn::Vec<Arithmetic> v) { return hn::BitCast(D(), v); }
};

}  // namespace cosette::transform::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
