// Factorizations into triangular matrices, which rounding leaves reversible. Britanak, Yip and Rao,
// sections 5.2.7 and 5.5.1.
#pragma once

#include <optional>
#include <vector>

#include "libtransform/math/matrix.h"

namespace cosette::transform {

// A = L U, where U has a unit diagonal. The leading minors must not vanish.
struct LuFactors {
  Matrix lower;
  Matrix upper;
};
LuFactors FactorLu(const Matrix& matrix);

// A = P L U S. All three have unit diagonals, except that U ends in -1 where the determinants ask
// for it, and only the last row of S has other entries. Row k of L U S is row order[k] of A.
struct PlusFactors {
  std::vector<size_t> order;
  Matrix lower;
  Matrix upper;
  Matrix single_row;
};

enum class Pivoting {
  kWhereNeeded,  // as in the book
  kLargest,      // keeps the multipliers, and so the rounding errors, smaller
};

// Nothing unless the determinant is 1 or -1 and S stays small, as it does for DCTs to 32 points.
std::optional<PlusFactors> FactorPlus(const Matrix& matrix, Pivoting pivoting);

// Bounds on the error in any output, in units of the largest rounding error: (5.158) and (5.156).
double ErrorBound(const LuFactors& factors);
double ErrorBound(const PlusFactors& factors);

}  // namespace cosette::transform
