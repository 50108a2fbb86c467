#include "libtransform/real/routes.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include "libtransform/math/trigonometry.h"
#include "libtransform/real/dft.h"

namespace cosette::transform {
namespace {

using namespace std::complex_literals;

template <typename T>
class MatrixRoute final : public Route<T> {
 public:
  explicit MatrixRoute(const Matrix& matrix)
      : size_(matrix.rows()),
        width_((size_ + kWidestVector - 1) / kWidestVector * kWidestVector),
        row_(width_) {
    columns_.ResetToZero(size_ * width_);
    for (size_t n = 0; n < size_; ++n) {
      for (size_t k = 0; k < size_; ++k) columns_[n * width_ + k] = static_cast<T>(matrix(k, n));
    }
  }

  void Run(const RealKernels<T>& kernels, const T* input, T* output) override {
    kernels.row_times_matrix(input, size_, columns_.data(), width_, row_.data());
    std::copy_n(row_.data(), size_, output);
  }

 private:
  size_t size_;
  size_t width_;
  AlignedBuffer<T> columns_;
  AlignedBuffer<T> row_;
};

// For an even size N = 2M. The even samples followed by the odd ones backwards are
// packed in pairs into M complex values; one product then both separates the real DFT from their
// spectrum Z and turns it into X[k] + i X[N - k].
template <typename T>
class EvenDct2Route final : public Route<T> {
 public:
  explicit EvenDct2Route(size_t size)
      : half_(size / 2),
        dft_(half_, half_, half_),
        direct_(half_ + 1, [&](int64_t k) { return Weight(k, -1); }),
        mirrored_(half_ + 1, [&](int64_t k) { return Weight(k, 1); }),
        reordered_(size),
        upper_(half_ + 1) {}

  void Run(const RealKernels<T>& kernels, const T* input, T* output) override {
    kernels.unzip(input, half_, true, {reordered_.data(), reordered_.data() + half_});
    kernels.unzip(reordered_.data(), half_, false, dft_.input());
    const Split<T> z = dft_.Run(kernels);
    z.re[half_] = z.re[0];
    z.im[half_] = z.im[0];
    kernels.mirror(z.Swapped(), direct_, mirrored_, half_, {output, upper_.data()});
    kernels.reverse(upper_.data() + 1, half_ - 1, output + half_ + 1);
  }

 private:
  // X[k] - i X[N - k] = A Z[k] + B conj(Z[M - k]), with sign -1 for A and 1 for B. The kernel gives
  // the conjugate of that when it gets Z with its parts swapped, which is i conj(Z).
  std::complex<double> Weight(int64_t k, double sign) const {
    const auto size = static_cast<int64_t>(2 * half_);
    const double scale = std::sqrt((k == 0 ? 1.0 : 2.0) / size) / 2;
    return sign * 1i * std::conj(scale * (Turn(k, 2 * size) + sign * 1i * Turn(5 * k, 2 * size)));
  }

  size_t half_;
  Dft<T> dft_;
  SplitArray<T> direct_;
  SplitArray<T> mirrored_;
  AlignedBuffer<T> reordered_;
  AlignedBuffer<T> upper_;
};

// EvenDct2Route backwards.
template <typename T>
class EvenDct3Route final : public Route<T> {
 public:
  explicit EvenDct3Route(size_t size)
      : half_(size / 2),
        dft_(half_, half_, half_),
        direct_(half_ + 1, [&](int64_t k) { return Weight(k, -1) * Unfold(k); }),
        mirrored_(half_ + 1,
                  [&](int64_t k) { return Weight(k, 1) * std::conj(Unfold(half_ - k)); }),
        pairs_(half_ + 1),
        reordered_(size) {}

  void Run(const RealKernels<T>& kernels, const T* input, T* output) override {
    const Split<T> pairs = pairs_;
    std::copy_n(input, half_ + 1, pairs.re);
    kernels.reverse(input + half_, half_, pairs.im + 1);
    kernels.mirror(pairs, direct_, mirrored_, half_, dft_.input());
    kernels.zip(dft_.Run(kernels).Swapped(), half_, false, reordered_.data());
    kernels.zip({reordered_.data(), reordered_.data() + half_}, half_, true, output);
  }

 private:
  // From X[k] + i X[N - k] to the conjugate of the real DFT at k.
  std::complex<double> Unfold(int64_t k) const {
    return (k == 0 ? kSqrt2 : 1) * Turn(k, 4 * half_);
  }

  // From there to i conj(Z[k]), whose forward DFT is the inverse DFT of Z with its parts swapped.
  std::complex<double> Weight(int64_t k, double sign) const {
    return 1i * (1.0 + sign * 1i * Turn(k, half_)) / (2 * std::sqrt(half_));
  }

  size_t half_;
  Dft<T> dft_;
  SplitArray<T> direct_;
  SplitArray<T> mirrored_;
  SplitArray<T> pairs_;
  AlignedBuffer<T> reordered_;
};

// For an even size, X[2k] - i X[N - 1 - 2k] is the sum of (x[2n] + i x[N - 1 - 2n]) times
// exp(-i pi (4n + 1) (4k + 1) / 4N): a half-size DFT between two products.
template <typename T>
class EvenDct4Route final : public Route<T> {
 public:
  explicit EvenDct4Route(size_t size)
      : half_(size / 2),
        dft_(half_, half_, half_),
        before_(half_, [&](int64_t n) { return Turn(n, size); }),
        after_(half_, [&](int64_t k) {
          // Swapping the parts gives i times the conjugate.
          return -1i * std::conj(Turn(4 * k + 1, 4 * size)) / std::sqrt(half_);
        }) {}

  void Run(const RealKernels<T>& kernels, const T* input, T* output) override {
    kernels.unzip(input, half_, true, dft_.input());
    kernels.multiply(dft_.input(), before_, half_);
    const Split<T> z = dft_.Run(kernels).Swapped();
    kernels.multiply(z, after_, half_);
    kernels.zip(z, half_, true, output);
  }

 private:
  size_t half_;
  Dft<T> dft_;
  SplitArray<T> before_;
  SplitArray<T> after_;
};

// For an odd size N, the even samples followed by the odd ones backwards make a DCT-II or DCT-IV
// the real part of a DFT of size N between two products. Half of the outputs suffice, because the
// imaginary parts hold the rest.
template <typename T>
class OddRoute final : public Route<T> {
 public:
  OddRoute(size_t size, bool type4)
      : size_(size),
        type4_(type4),
        dft_(size, size, size / 2 + 1),
        before_(type4 ? size : 0,
                [&](size_t n) { return (2 * n < size ? 1.0 : -1.0) * Turn(n, size); }),
        after_(size / 2 + 1, [&](int64_t k) {
          const double scale = std::sqrt((k == 0 && !type4 ? 1.0 : 2.0) / size);
          return -1i * scale * std::conj(Turn(2 * k + (type4 ? 1 : 0), 4 * size));
        }) {}

  void Run(const RealKernels<T>& kernels, const T* input, T* output) override {
    const size_t half = size_ / 2;
    const Split<T> v = dft_.input();
    kernels.unzip(input, half, true, {v.re, v.re + half + 1});
    v.re[half] = input[size_ - 1];
    std::fill_n(v.im, size_, 0);
    if (type4_) kernels.multiply(v, before_, size_);
    const Split<T> z = dft_.Run(kernels).Swapped();
    kernels.multiply(z, after_, half + 1);
    std::copy_n(z.re, half + 1, output);
    kernels.reverse(z.im + (type4_ ? 0 : 1), half, output + half + 1);
  }

 private:
  size_t size_;
  bool type4_;
  Dft<T> dft_;
  SplitArray<T> before_;
  SplitArray<T> after_;
};

// Any DCT or DST as the real part of a DFT over its whole period, between two products.
template <typename T>
class WholePeriodRoute final : public Route<T> {
 public:
  WholePeriodRoute(const Sinusoid& s, size_t size)
      : size_(size),
        dft_(s.period, size, size),
        before_(size,
                [&](int64_t n) {
                  return s.Weight(s.TwiceTime(n)) * Turn(n * s.frequency_halves, s.period);
                }),
        after_(size, [&](int64_t k) {
          const int64_t f = s.TwiceFrequency(k);
          return (s.sine ? 2i : 2.0) / std::sqrt(s.period) * s.Weight(f) *
                 Turn(s.time_halves * f, 2 * s.period);
        }) {}

  void Run(const RealKernels<T>& kernels, const T* input, T* output) override {
    std::copy_n(input, size_, dft_.input().re);
    std::fill_n(dft_.input().im, size_, 0);
    kernels.multiply(dft_.input(), before_, size_);
    const Split<T> z = dft_.Run(kernels);
    kernels.multiply(z, after_, size_);
    std::copy_n(z.re, size_, output);
  }

 private:
  size_t size_;
  Dft<T> dft_;
  SplitArray<T> before_;
  SplitArray<T> after_;
};

// A DST-III or DST-IV is the DCT of the reversed samples with every other output negated, and a
// DST-II is the transpose of that.
template <typename T>
class SineRoute final : public Route<T> {
 public:
  SineRoute(Kind cosine, size_t size)
      : cosine_(ChooseRoute<T>(cosine, size)), signs_first_(cosine == Kind::kDct2), row_(size) {}

  void Run(const RealKernels<T>& kernels, const T* input, T* output) override {
    (signs_first_ ? Alternate : kernels.reverse)(input, row_.size(), row_.data());
    cosine_->Run(kernels, row_.data(), row_.data());
    (signs_first_ ? kernels.reverse : Alternate)(row_.data(), row_.size(), output);
  }

 private:
  static void Alternate(const T* from, size_t count, T* to) {
    for (size_t i = 0; i + 1 < count; i += 2) {
      to[i] = from[i];
      to[i + 1] = -from[i + 1];
    }
    if (count % 2 == 1) to[count - 1] = from[count - 1];
  }

  std::unique_ptr<Route<T>> cosine_;
  bool signs_first_;
  AlignedBuffer<T> row_;
};

// Folding again and again leaves output k at the place with k's bits reversed.
template <typename T>
class WalshRoute final : public Route<T> {
 public:
  explicit WalshRoute(size_t size) : first_(size), second_(size) {}

  void Run(const RealKernels<T>&, const T* input, T* output) override {
    const size_t size = first_.size();
    std::copy_n(input, size, first_.begin());
    for (size_t half = size / 2; half >= 1; half /= 2) {
      for (size_t start = 0; start < size; start += 2 * half) {
        const T* part = &first_[start];
        for (size_t n = 0; n < half; ++n) {
          second_[start + n] = part[n] + part[2 * half - 1 - n];
          second_[start + half + n] = part[n] - part[2 * half - 1 - n];
        }
      }
      first_.swap(second_);
    }
    const auto scale = static_cast<T>(std::sqrt(1.0 / size));
    for (size_t k = 0, place = 0; k < size; ++k) {
      output[k] = scale * first_[place];
      place ^= size - (size >> (std::countr_one(k) + 1));
    }
  }

 private:
  std::vector<T> first_;
  std::vector<T> second_;
};

}  // namespace

template <typename T>
std::unique_ptr<Route<T>> ChooseRoute(Kind kind, size_t size) {
  using enum Kind;
  const bool even = size % 2 == 0;
  const bool packs = even && (kind == kDct2 || kind == kDct3 || kind == kDct4);
  // Where the matrix product stops being faster.
  const size_t largest_matrix = packs ? 31 : 63;
  if (size <= largest_matrix) return std::make_unique<MatrixRoute<T>>(DefinitionMatrix(kind, size));
  if (kind == kWht) return std::make_unique<WalshRoute<T>>(size);
  if (kind == kDst2 || kind == kDst3 || kind == kDst4) {
    return std::make_unique<SineRoute<T>>(kind == kDst2   ? kDct2
                                          : kind == kDst3 ? kDct3
                                                          : kDct4,
                                          size);
  }
  if (even && kind == kDct2) return std::make_unique<EvenDct2Route<T>>(size);
  if (even && kind == kDct3) return std::make_unique<EvenDct3Route<T>>(size);
  if (even && kind == kDct4) return std::make_unique<EvenDct4Route<T>>(size);
  if (kind == kDct2 || kind == kDct4) return std::make_unique<OddRoute<T>>(size, kind == kDct4);
  return std::make_unique<WholePeriodRoute<T>>(SinusoidOf(kind, size), size);
}

template std::unique_ptr<Route<float>> ChooseRoute(Kind, size_t);
template std::unique_ptr<Route<double>> ChooseRoute(Kind, size_t);

}  // namespace cosette::transform
