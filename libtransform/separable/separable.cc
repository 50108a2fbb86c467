#include "libtransform/separable/separable.h"

#include "libtransform/dispatch.h"
#include "libtransform/separable/bases.h"

#ifndef COSETTE_SEPARABLE_SHARED
#define COSETTE_SEPARABLE_SHARED
namespace cosette {
namespace {

// out = left * right, or out += left * right. `width` is a power of two, at least 4.
struct Product {
  const float* left;  // `rows` rows of `depth`
  size_t left_stride;
  const float* right;  // `depth` rows of `width`
  size_t right_stride;
  float* out;
  size_t out_stride;
  int rows;
  int depth;
  int width;
  bool accumulate;
};

}  // namespace
}  // namespace cosette
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libtransform/separable/separable.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cosette::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// A patch of kRows by kVectors vectors, held in registers.
template <int kRows, int kVectors, class Tag>
HWY_INLINE void MultiplyPatch(Tag tag, const Product& product, int row, int column) {
  constexpr int kLanes = hn::MaxLanes(Tag());
  const size_t out_stride = product.out_stride;
  const size_t left_stride = product.left_stride;
  float* out = product.out + row * out_stride + column;
  const float* left = product.left + row * left_stride;
  const float* right = product.right + column;
  hn::Vec<Tag> sums[kRows * kVectors];
#pragma GCC unroll 8
  for (int i = 0; i < kRows * kVectors; ++i) {
    sums[i] = product.accumulate
                  ? hn::LoadU(tag, out + i / kVectors * out_stride + i % kVectors * kLanes)
                  : hn::Zero(tag);
  }
  int k = 0;
  do {
#pragma GCC unroll 8
    for (int i = 0; i < kRows * kVectors; ++i) {
      sums[i] += hn::Set(tag, left[i / kVectors * left_stride + k]) *
                 hn::LoadU(tag, right + i % kVectors * kLanes);
    }
    right += product.right_stride;
  } while (++k < product.depth);
#pragma GCC unroll 8
  for (int i = 0; i < kRows * kVectors; ++i) {
    hn::StoreU(sums[i], tag, out + i / kVectors * out_stride + i % kVectors * kLanes);
  }
}

template <int kMaxLanes, int kVectors>
HWY_INLINE void MultiplyInPatches(const Product product) {
  const hn::CappedTag<float, kMaxLanes> tag;
  constexpr int kColumns = hn::MaxLanes(tag) * kVectors;
  constexpr int kRows = 4;
  for (int column = 0; column < product.width; column += kColumns) {
    int row = 0;
    for (; row + kRows <= product.rows; row += kRows) {
      MultiplyPatch<kRows, kVectors>(tag, product, row, column);
    }
    for (; row < product.rows; ++row) MultiplyPatch<1, kVectors>(tag, product, row, column);
  }
}

void Multiply(const Product& product) {
  if (product.width == 4) {
    MultiplyInPatches<4, 1>(product);
  } else if (product.width == 8) {
    MultiplyInPatches<8, 1>(product);
  } else if (product.width == 16) {
    MultiplyInPatches<8, 2>(product);
  } else {
    MultiplyInPatches<16, 2>(product);
  }
}

}  // namespace
}  // namespace cosette::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette {
namespace {

void MultiplyScalar(const Product& product) {
  for (int row = 0; row < product.rows; ++row) {
    float* out = product.out + row * product.out_stride;
    if (!product.accumulate) std::fill_n(out, product.width, 0.0F);
    for (int k = 0; k < product.depth; ++k) {
      const float factor = product.left[row * product.left_stride + k];
      const float* right = product.right + k * product.right_stride;
      for (int column = 0; column < product.width; ++column) out[column] += factor * right[column];
    }
  }
}

}  // namespace

void ForwardSeparable(const SeparableTransform& transform, const float* samples,
                      float* coefficients, int kept) {
  const auto multiply = COSETTE_DISPATCH(MultiplyScalar, Multiply);
  const size_t width = transform.width();
  const size_t height = transform.height();
  const size_t columns = transform.columns();
  const int rows = std::min(transform.rows(), kept);
  if (kept < transform.columns()) std::fill_n(coefficients, rows * columns, 0.0F);
  alignas(64) float halfway[kMaxFrequencies * kMaxSide];
  multiply({MatricesOf(transform.vertical, transform.log_height).by_frequency, height, samples,
            width, halfway, width, rows, transform.height(), transform.width(), false});
  multiply({halfway, width, MatricesOf(transform.horizontal, transform.log_width).by_sample,
            columns, coefficients, columns, rows, transform.width(),
            std::min(transform.columns(), kept), false});
}

void AddInverseSeparable(const SeparableTransform& transform, const float* coefficients,
                         int columns, int rows, float* samples, size_t stride) {
  if (columns == 0 || rows == 0) return;
  const auto multiply = COSETTE_DISPATCH(MultiplyScalar, Multiply);
  alignas(64) float halfway[kMaxFrequencies * kMaxSide];
  const size_t width = transform.width();
  multiply({coefficients, static_cast<size_t>(transform.columns()),
            MatricesOf(transform.horizontal, transform.log_width).by_frequency, width, halfway,
            width, rows, columns, transform.width(), false});
  multiply({MatricesOf(transform.vertical, transform.log_height).by_sample,
            static_cast<size_t>(transform.rows()), halfway, width, samples, stride,
            transform.height(), rows, transform.width(), true});
}

}  // namespace cosette
#endif
