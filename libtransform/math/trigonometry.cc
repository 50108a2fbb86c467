#include "libtransform/math/trigonometry.h"

#include <numbers>

namespace cosette::transform {
namespace {

// The Taylor series of cos x (offset 0) or of sin(x) / x (offset 1). For |x| <= pi/4 the first
// term left out is below 1e-20.
template <int kOffset>
double Series(double x) {
  constexpr int kTerms = 9;
  double sum = 1;
  for (int term = kTerms; term >= 1; --term) {
    sum = 1 - sum * (x * x / ((2 * term + kOffset - 1) * (2 * term + kOffset)));
  }
  return sum;
}

double Angle(int64_t numerator, int64_t denominator) {
  return std::numbers::pi * (static_cast<double>(numerator) / static_cast<double>(denominator));
}

}  // namespace

double CosPi(int64_t numerator, int64_t denominator) {
  int64_t reduced = (numerator < 0 ? -numerator : numerator) % (2 * denominator);
  if (reduced > denominator) reduced = 2 * denominator - reduced;
  const double sign = 2 * reduced > denominator ? -1 : 1;
  if (sign < 0) reduced = denominator - reduced;
  if (3 * reduced == denominator) return sign / 2;
  if (4 * reduced == denominator) return sign * kSqrtHalf;
  if (4 * reduced < denominator) return sign * Series<0>(Angle(reduced, denominator));
  const double complement = Angle(denominator - 2 * reduced, 2 * denominator);
  return sign * complement * Series<1>(complement);
}

double SinPi(int64_t numerator, int64_t denominator) {
  return CosPi(denominator - 2 * numerator, 2 * denominator);
}

double TanPi(int64_t numerator, int64_t denominator) {
  return SinPi(numerator, denominator) / CosPi(numerator, denominator);
}

}  // namespace cosette::transform
