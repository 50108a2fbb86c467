// The vector kernels that the long real transforms are made of. Each gives the same bits on every
// target.
#pragma once

#include <algorithm>
#include <cstddef>

namespace cosette::transform {

// Complex values as two arrays.
template <typename T>
struct Split {
  T* re;
  T* im;

  Split Swapped() const { return {im, re}; }
};

// One pass of a Stockham FFT of length radix * groups * run. It takes input (q * groups + j) * run
// + k to output (j * radix + q) * run + k, through a DFT over q and the twiddle of (q, j).
template <typename T>
struct FftPass {
  static constexpr size_t kLargestRadix = 101;
  static constexpr size_t kOverrun = 4;  // values that a pass may touch beyond its arrays

  size_t radix;
  size_t groups;
  size_t run;
  Split<T> twiddles;  // of (q, j) at (q - 1) * groups + j
  Split<T> roots;     // exp(-2 pi i q / radix)
};

// In lanes. The width given to row_times_matrix is a multiple of it.
inline constexpr size_t kWidestVector = 8;

template <typename T>
struct RealKernels {
  void (*fft_pass)(const FftPass<T>&, Split<T> from, Split<T> to);

  // z[i] *= w[i]
  void (*multiply)(Split<T> z, Split<T> w, size_t count);
  // to[k] = a[k] z[k] + b[k] conj(z[last - k]) for k from 0 to last
  void (*mirror)(Split<T> z, Split<T> a, Split<T> b, size_t last, Split<T> to);

  // Between `count` pairs and their first and second halves; `backwards` reverses the second.
  void (*unzip)(const T* pairs, size_t count, bool backwards, Split<T> halves);
  void (*zip)(Split<T> halves, size_t count, bool backwards, T* pairs);
  void (*reverse)(const T* from, size_t count, T* to);

  // to[j] = sum of x[i] * matrix[i * width + j]
  void (*row_times_matrix)(const T* x, size_t count, const T* matrix, size_t width, T* to);
};

// Of a row-major matrix. It goes in strips, so that both sides use whole cache lines.
template <typename T>
void Transpose(const T* from, size_t height, size_t width, T* to) {
  constexpr size_t kStrip = 8;
  for (size_t top = 0; top < height; top += kStrip) {
    const size_t bottom = std::min(top + kStrip, height);
    for (size_t x = 0; x < width; ++x) {
      for (size_t y = top; y < bottom; ++y) to[x * height + y] = from[y * width + x];
    }
  }
}

// Those of the current target.
template <typename T>
const RealKernels<T>& CurrentKernels();

}  // namespace cosette::transform
