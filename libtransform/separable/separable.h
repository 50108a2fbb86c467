// Orthonormal 2-D transforms of rectangles from 4x4 to 64x64, as pruned matrix products.
//
// At these sizes a product needs no transposes and prunes to any corner of the spectrum, which
// is worth more to a sparse codec than the operations that a factorisation would save. Every sum
// runs in order of rising index, so all targets give the same bits.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace cosette {

enum class Basis : uint8_t {
  kCosine,    // DCT-II: sqrt((k ? 2 : 1) / N) cos(pi (2n + 1) k / 2N)
  kSine,      // DST-VII: sqrt(4 / (2N + 1)) sin(pi (n + 1) (2k + 1) / (2N + 1))
  kIdentity,  // the samples themselves
};

constexpr int kMinLogSide = 2;
constexpr int kMaxLogSide = 6;
constexpr int kMaxSide = 1 << kMaxLogSide;
// A side of 64 keeps only its lower 32 frequencies.
constexpr int kMaxFrequencies = 32;

struct SeparableTransform {
  int log_width = kMinLogSide;
  int log_height = kMinLogSide;
  Basis horizontal = Basis::kCosine;
  Basis vertical = Basis::kCosine;

  int width() const { return 1 << log_width; }
  int height() const { return 1 << log_height; }
  // Coefficients are rows() rows of columns(), not padded.
  int columns() const { return std::min(width(), kMaxFrequencies); }
  int rows() const { return std::min(height(), kMaxFrequencies); }
};

// `samples` is height() rows of width(), not padded. Columns are transformed first.
// Computes only the lowest `kept` frequencies each way, a power of two of at least 4: the rest of
// those rows become zero, and the other rows are left as they are.
void ForwardSeparable(const SeparableTransform& transform, const float* samples,
                      float* coefficients, int kept = kMaxFrequencies);

// Adds the inverse of the first `columns` by `rows` coefficients to `samples`, and reads no other.
// Rows are transformed first.
void AddInverseSeparable(const SeparableTransform& transform, const float* coefficients,
                         int columns, int rows, float* samples, size_t stride);

}  // namespace cosette
