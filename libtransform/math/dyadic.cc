#include "libtransform/math/dyadic.h"

#include <array>
#include <charconv>

namespace cosette::transform {

std::optional<Dyadic> AsDyadic(double value) {
  constexpr double kLargestMagnitude = 0x1p24;
  if (!(std::abs(value) <= kLargestMagnitude)) return std::nullopt;
  for (int shift = 0; shift <= kLargestDyadicShift; ++shift, value *= 2) {
    const auto numerator = static_cast<int64_t>(value);
    if (static_cast<double>(numerator) == value) return Dyadic{numerator, shift};
  }
  return std::nullopt;
}

std::string FormatDecimal(double value) {
  // Whole numbers stay whole: "1000000", not "1e+06".
  constexpr double kLargestExactInteger = 0x1p53;
  if (std::abs(value) <= kLargestExactInteger && value == std::floor(value)) {
    return std::to_string(static_cast<int64_t>(value));
  }
  std::array<char, 32> text;
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

std::string FormatFraction(double value) {
  const std::optional<Dyadic> dyadic = AsDyadic(value);
  if (!dyadic || dyadic->shift == 0) return FormatDecimal(value);
  return std::to_string(dyadic->numerator) + "/" + std::to_string(1 << dyadic->shift);
}

}  // namespace cosette::transform
