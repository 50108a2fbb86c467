// The inner loop of SSIM: one row of window positions.
#pragma once

#include <array>
#include <cstddef>

namespace cosette {

inline constexpr size_t kSsimWindow = 11;
// Rows have this many readable, finite samples past their width.
inline constexpr size_t kSsimPadding = 32;

struct SsimRow {
  // The rows of a + b - 1 (centred, to keep variances precise) and of a - b, top first.
  std::array<const float*, kSsimWindow> sums;
  std::array<const float*, kSsimWindow> differences;
  size_t width;
  size_t stride;
  float* filtered;  // four rows of scratch
  float* losses;  // two rows; 1 - SSIM is added to the first, 1 - contrast-structure to the second
};

void AccumulateSsimRow(const SsimRow& row);

}  // namespace cosette
