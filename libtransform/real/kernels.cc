#include "libtransform/real/kernels.h"

#include <algorithm>

#include "libtransform/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libtransform/real/kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "libtransform/simd/vector_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::transform::HWY_NAMESPACE {
namespace {
#include "libtransform/real/kernels-inl.h"
}  // namespace
}  // namespace cosette::transform::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::transform {
namespace {
namespace scalar {

template <typename T, size_t>
using Lanes = ScalarLanes<T>;

#include "libtransform/real/kernels-inl.h"

}  // namespace scalar
}  // namespace

template <>
const RealKernels<float>& CurrentKernels() {
  return COSETTE_DISPATCH(scalar::FloatKernels, FloatKernels)();
}

template <>
const RealKernels<double>& CurrentKernels() {
  return COSETTE_DISPATCH(scalar::DoubleKernels, DoubleKernels)();
}

}  // namespace cosette::transform
#endif
