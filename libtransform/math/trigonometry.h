// Sines and cosines of rational multiples of pi, from IEEE adds and multiplies alone. Constants
// that reach a file must not depend on the last bit of a platform's libm.
#pragma once

#include <cstdint>

namespace cosette::transform {

// Of pi * numerator / denominator, with denominator > 0. The error is below 2e-16; 0, 1/2 and 1
// are exact.
double CosPi(int64_t numerator, int64_t denominator);
double SinPi(int64_t numerator, int64_t denominator);
double TanPi(int64_t numerator, int64_t denominator);

inline constexpr double kSqrt2 = 1.41421356237309504880;
inline constexpr double kSqrtHalf = kSqrt2 / 2;
inline constexpr double kSqrtEighth = kSqrt2 / 4;

}  // namespace cosette::transform
