// Dyadic rationals: the multipliers that shifts and adds can apply.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>

namespace cosette::transform {

// numerator / 2^shift, in lowest terms.
struct Dyadic {
  int64_t numerator;
  int shift;
};

inline constexpr int kLargestDyadicShift = 20;

std::optional<Dyadic> AsDyadic(double value);

// The nearest multiple of 2^-bits.
inline double RoundToBits(double value, int bits) {
  return std::ldexp(std::round(std::ldexp(value, bits)), -bits);
}

// Rounds away the error that arithmetic leaves on a simple value such as 0, 1 or 1/2.
inline double Snapped(double value) {
  const double simple = RoundToBits(value, 10);
  return std::abs(value - simple) < 1e-13 ? simple : value;
}

inline bool IsPowerOfTwo(double value) {
  int exponent = 0;
  return std::abs(std::frexp(value, &exponent)) == 0.5;
}

// The shortest decimal that reads back as `value`.
std::string FormatDecimal(double value);
// "5/8" or "3" for a dyadic rational, otherwise as FormatDecimal.
std::string FormatFraction(double value);

}  // namespace cosette::transform
