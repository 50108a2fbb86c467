// The complex DFT of any length in O(N log N), for the real transforms to build on.
#pragma once

#include <complex>
#include <cstdint>
#include <vector>

#include "libtransform/aligned_buffer.h"
#include "libtransform/real/kernels.h"

namespace cosette::transform {

// exp(-i pi numerator / denominator)
std::complex<double> Turn(int64_t numerator, int64_t denominator);

// Starts as zeros, and has room for the kernels to overrun.
template <typename T>
class SplitArray {
 public:
  SplitArray() = default;
  explicit SplitArray(size_t size) {
    // Whole cache lines, and three more so that long arrays do not share their cache sets.
    constexpr size_t kLine = 64 / sizeof(T);
    const size_t stride = (size / kLine + 3) * kLine;
    view_.re = storage_.ResetToZero(2 * stride);
    view_.im = view_.re + stride;
  }

  // `entry` gives the complex value at an index.
  template <typename Entry>
  SplitArray(size_t size, Entry entry) : SplitArray(size) {
    for (size_t i = 0; i < size; ++i) {
      const std::complex<double> value = entry(static_cast<int64_t>(i));
      view_.re[i] = static_cast<T>(value.real());
      view_.im[i] = static_cast<T>(value.imag());
    }
  }

  operator Split<T>() const { return view_; }

 private:
  AlignedBuffer<T> storage_;
  Split<T> view_{};
};

// The first `outputs` of Z[k] = sum of z[n] exp(-2 pi i n k / period) over n < `inputs`. Periods
// with only small factors take Stockham passes, and the others Bluestein's convolution.
template <typename T>
class Dft {
 public:
  Dft(size_t period, size_t inputs, size_t outputs);

  // Where to put z. There is room for one more value, here and in the result.
  Split<T> input() const { return first_; }
  // The result lasts until the input is next written.
  Split<T> Run(const RealKernels<T>& kernels) const;

 private:
  void PlanPasses();
  void PlanConvolution(int64_t period);
  Split<T> RunPasses(const RealKernels<T>& kernels, Split<T> data, Split<T> spare) const;

  size_t inputs_;
  size_t outputs_;
  bool convolves_;
  size_t length_;  // of the FFT
  std::vector<FftPass<T>> passes_;
  std::vector<SplitArray<T>> tables_;  // what the passes point to
  SplitArray<T> chirp_;
  SplitArray<T> response_;
  SplitArray<T> first_;
  SplitArray<T> second_;
};

}  // namespace cosette::transform
