// Structural similarity of two planes, a row at a time.
//
// Wang, Bovik, Sheikh and Simoncelli, "Image quality assessment: from error visibility to
// structural similarity" (2004): an 11 x 11 Gaussian window of deviation 1.5, wherever it fits
// whole. The multi-scale form is that of Wang, Simoncelli and Bovik (2003), halving by 2 x 2 means.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "libtransform/aligned_buffer.h"

namespace cosette {

// Holds a few rows per scale, never a plane, and gives the same bits on every target.
class SsimMeter {
 public:
  explicit SsimMeter(size_t width) : SsimMeter(width, 0) {}

  // `a` and `b` hold `width` samples from 0 to 1.
  void AddRow(const float* a, const float* b);

  // Absent if a side is under 11 samples.
  std::optional<double> Ssim() const;
  // Absent if a side is under 176 samples, where the window does not fit the fifth scale.
  std::optional<double> MultiScaleSsim() const;

 private:
  SsimMeter(size_t width, int scale);

  float* Sums(size_t row);
  float* Differences(size_t row);
  void FinishRow();
  void SlideWindow();
  void FeedCoarser();
  std::optional<double> Mean(size_t term) const;

  size_t width_;
  size_t stride_;
  int scale_;
  size_t rows_ = 0;
  // The last rows of a + b and of a - b. Their means and variances give those of a and b and the
  // covariance with four filters instead of five, and equal planes score exactly 1.
  AlignedBuffer<float> history_;
  AlignedBuffer<float> filtered_;
  // Per column, so that the order of additions does not depend on the vector width.
  AlignedBuffer<float> recent_losses_;
  std::vector<double> losses_;
  std::unique_ptr<SsimMeter> coarser_;
};

}  // namespace cosette
