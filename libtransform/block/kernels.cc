#include "libtransform/block/kernels.h"

#include <algorithm>
#include <type_traits>

#include "libtransform/aligned_buffer.h"
#include "libtransform/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libtransform/block/kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "libtransform/simd/vector_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::transform::HWY_NAMESPACE {
namespace {

// For vectors that hold a whole row.
template <typename L>
HWY_INLINE void TransposeByShuffles([[maybe_unused]] float* block) {
#if HWY_CAP_GE256
  using D = typename L::D;
  const hn::Repartition<uint64_t, D> wide;
  typename L::V quarters[8];
  COSETTE_UNROLLED for (size_t half = 0; half < 2; ++half) {
    const auto row = [&](size_t y) HWY_ATTR { return L::Load(block + 8 * (4 * half + y)); };
    const auto low01 = hn::BitCast(wide, hn::InterleaveLower(D(), row(0), row(1)));
    const auto low23 = hn::BitCast(wide, hn::InterleaveLower(D(), row(2), row(3)));
    const auto high01 = hn::BitCast(wide, hn::InterleaveUpper(D(), row(0), row(1)));
    const auto high23 = hn::BitCast(wide, hn::InterleaveUpper(D(), row(2), row(3)));
    quarters[4 * half] = hn::BitCast(D(), hn::InterleaveLower(wide, low01, low23));
    quarters[4 * half + 1] = hn::BitCast(D(), hn::InterleaveUpper(wide, low01, low23));
    quarters[4 * half + 2] = hn::BitCast(D(), hn::InterleaveLower(wide, high01, high23));
    quarters[4 * half + 3] = hn::BitCast(D(), hn::InterleaveUpper(wide, high01, high23));
  }
  COSETTE_UNROLLED for (size_t x = 0; x < 4; ++x) {
    L::Store(hn::ConcatLowerLower(D(), quarters[4 + x], quarters[x]), block + 8 * x);
    L::Store(hn::ConcatUpperUpper(D(), quarters[4 + x], quarters[x]), block + 8 * (4 + x));
  }
#endif
}

#include "libtransform/block/kernels-inl.h"

}  // namespace
}  // namespace cosette::transform::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::transform {
namespace {
namespace scalar {

template <typename T, size_t>
using Lanes = ScalarLanes<T>;
template <typename L>
void TransposeByShuffles(float* block);

#include "libtransform/block/kernels-inl.h"

}  // namespace scalar
}  // namespace

void TransformBlocks(const BlockGraphs& graphs, Direction direction, void* data, size_t groups) {
  COSETTE_DISPATCH(scalar::RunKernel, RunKernel)(graphs, direction, data, groups);
}

void Dct8x8(Direction direction, const float* input, float* output, size_t blocks) {
  COSETTE_DISPATCH(scalar::RunDct8x8, RunDct8x8)(direction, input, output, blocks);
}

}  // namespace cosette::transform
#endif
