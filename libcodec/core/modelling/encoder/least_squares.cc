#include "libcodec/core/modelling/encoder/least_squares.h"

#include <numeric>

#include "libcodec/core/bytes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/core/modelling/encoder/least_squares.cc"
#include <hwy/foreach_target.h>

#include "libtransform/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::modelling::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

// Products are summed in registers, a square of this many rows by as many at a time.
constexpr int kSquare = 4;

// Adds, for each pair of rows i <= j, their products over the batch to products[i][j].
template <typename F = Floats>
HWY_FLATTEN void AddProducts(const float* batch, int count, int rows, float* products) {
  for (int top = 0; top < rows; top += kSquare) {
    for (int left = top; left < rows; left += kSquare) {
      for (int lane = 0; lane < kSampleLanes; lane += kLanesOf<F>) {
        F sums[kSquare * kSquare];
        for (F& sum : sums) sum = Splat<F>(0);
        for (int n = 0; n < count; ++n) {
          const float* sample = batch + n * rows * kSampleLanes + lane;
          Unrolled<kSquare * kSquare>([&](int k) HWY_ATTR {
            sums[k] = sums[k] + Load<F>(sample + (top + k / kSquare) * kSampleLanes) *
                                    Load<F>(sample + (left + k % kSquare) * kSampleLanes);
          });
        }
        Unrolled<kSquare * kSquare>([&](int k) HWY_ATTR {
          float* total =
              products + ((top + k / kSquare) * rows + left + k % kSquare) * kSampleLanes + lane;
          Store(total, Load<F>(total) + sums[k]);
        });
      }
    }
  }
}

}  // namespace cosette::modelling::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::modelling {
namespace {

constexpr int kBatch = 16;
// Float sums carry about this relative error, so it is added to the diagonal.
constexpr double kNoiseFloor = 2e-6;

}  // namespace

void LeastSquares::Begin(int term_count) {
  term_count_ = term_count;
  padded_rows_ = static_cast<int>(RoundUp(term_count + 1, HWY_STATIC_DISPATCH(kSquare)));
  pending_ = 0;
  batch_.ResetToZero(kBatch * padded_rows_ * kSampleLanes);
  products_.ResetToZero(padded_rows_ * padded_rows_ * kSampleLanes);
}

float* LeastSquares::AddSamples() {
  if (pending_ == kBatch) Accumulate();
  return batch_.data() + pending_++ * padded_rows_ * kSampleLanes;
}

void LeastSquares::Accumulate() {
  COSETTE_DISPATCH(AddProducts)(batch_.data(), pending_, padded_rows_, products_.data());
  pending_ = 0;
}

std::vector<float> LeastSquares::Solve(double ridge, double step) {
  Accumulate();
  const int n = term_count_;
  std::vector<double> system(n * (n + 1));
  const auto at = [&](int row, int column) -> double& { return system[row * (n + 1) + column]; };
  for (int i = 0; i < n; ++i) {
    for (int j = i; j <= n; ++j) {
      const float* lanes = &products_[(i * padded_rows_ + j) * kSampleLanes];
      at(i, j) = std::accumulate(lanes, lanes + kSampleLanes, 0.0);
    }
    at(i, i) += ridge + kNoiseFloor * at(i, i);
  }
  // Gaussian elimination on the upper triangle of a symmetric matrix.
  for (int i = 0; i < n; ++i) {
    if (!(at(i, i) > ridge / 2)) {
      // Rounding has left nothing of this term: drop it.
      std::fill(&at(i, i), &at(i, n) + 1, 0.0);
      at(i, i) = 1;
    }
    for (int row = i + 1; row < n; ++row) {
      const double factor = at(i, row) / at(i, i);
      for (int j = row; j <= n; ++j) at(row, j) -= factor * at(i, j);
    }
  }
  std::vector<float> weights(n);
  for (int i = n; i-- > 0;) {
    double weight = at(i, n) / at(i, i);
    if (step > 0) weight = std::round(weight / step) * step;
    for (int row = 0; row < i; ++row) at(row, n) -= at(row, i) * weight;
    weights[i] = static_cast<float>(weight);
  }
  return weights;
}

}  // namespace cosette::modelling
#endif
