#include "libtransform/math/triangular.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "libtransform/math/dyadic.h"

namespace cosette::transform {
namespace {

// S divides by the pivots, which shrink exponentially with the size under any pivoting. Below this,
// its products with 32-bit samples would no longer be exact in doubles.
constexpr double kNegligible = 1e-5;

// Clears column k of `upper` below its unit pivot, and records the multipliers in `lower`.
void EliminateBelow(size_t k, Matrix& lower, Matrix& upper) {
  for (size_t row = k + 1; row < upper.rows(); ++row) {
    lower(row, k) = Snapped(upper(row, k));
    upper(row, k) = 0;
    for (size_t j = k + 1; j < upper.columns(); ++j) {
      upper(row, j) = Snapped(upper(row, j) - lower(row, k) * upper(k, j));
    }
  }
}

size_t ChoosePivot(const Matrix& upper, size_t k, Pivoting pivoting) {
  const size_t last = upper.columns() - 1;
  if (pivoting == Pivoting::kWhereNeeded && std::abs(upper(k, last)) > kNegligible) return k;
  size_t best = k;
  for (size_t row = k; row <= last; ++row) {
    if (std::abs(upper(row, last)) > std::abs(upper(best, last))) best = row;
  }
  return best;
}

}  // namespace

LuFactors FactorLu(const Matrix& matrix) {
  LuFactors factors{Matrix(matrix.rows(), matrix.rows()), matrix};
  for (size_t k = 0; k < matrix.rows(); ++k) {
    factors.lower(k, k) = factors.upper(k, k);
    for (double& value : factors.upper.Row(k)) value /= factors.lower(k, k);
    EliminateBelow(k, factors.lower, factors.upper);
  }
  return factors;
}

std::optional<PlusFactors> FactorPlus(const Matrix& matrix, Pivoting pivoting) {
  const size_t size = matrix.rows();
  if (size != matrix.columns()) return std::nullopt;
  const size_t last = size - 1;
  PlusFactors factors{std::vector<size_t>(size), Matrix(size, size), matrix,
                      Matrix::Identity(size)};
  auto& [order, lower, upper, single_row] = factors;
  std::iota(order.begin(), order.end(), 0);
  for (size_t k = 0; k < last; ++k) {
    if (const size_t pivot = ChoosePivot(upper, k, pivoting); pivot != k) {
      std::swap(order[k], order[pivot]);
      std::ranges::swap_ranges(upper.Row(k), upper.Row(pivot));
      std::ranges::swap_ranges(lower.Row(k), lower.Row(pivot));
    }
    if (!(std::abs(upper(k, last)) > kNegligible)) return std::nullopt;
    // Taking this much of the last column from column k makes the pivot 1.
    const double share = single_row(last, k) = Snapped((upper(k, k) - 1) / upper(k, last));
    for (size_t row = 0; row < size; ++row) {
      upper(row, k) = Snapped(upper(row, k) - share * upper(row, last));
    }
    upper(k, k) = 1;
    EliminateBelow(k, lower, upper);
  }
  if (!(std::abs(std::abs(upper(last, last)) - 1) < 1e-6)) return std::nullopt;
  upper(last, last) = std::round(upper(last, last));
  for (size_t k = 0; k < size; ++k) lower(k, k) = 1;
  return factors;
}

double ErrorBound(const LuFactors& factors) { return 1 + InfinityNorm(factors.lower); }

double ErrorBound(const PlusFactors& factors) {
  const size_t size = factors.order.size();
  Matrix last_unit_vector(size, 1);
  last_unit_vector(size - 1, 0) = 1;
  return 1 + InfinityNorm(factors.lower) +
         InfinityNorm(factors.lower * factors.upper * last_unit_vector);
}

}  // namespace cosette::transform
