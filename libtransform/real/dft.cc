#include "libtransform/real/dft.h"

#include <algorithm>
#include <bit>

#include "libtransform/math/trigonometry.h"

namespace cosette::transform {
namespace {

// In the order of the passes. Runs grow from 1 by each radix, so cheap passes go first, while
// vectors cannot be filled.
std::vector<size_t> Radices(size_t length) {
  std::vector<size_t> radices;
  const auto take = [&](size_t radix) {
    for (; length % radix == 0; length /= radix) radices.push_back(radix);
  };
  for (const size_t radix : {4, 5, 3, 2}) take(radix);
  for (size_t radix = 7; radix * radix <= length; radix += 2) take(radix);
  if (length > 1) radices.push_back(length);
  return radices;
}

// A pass of a large radix costs its square, which pays only if the lanes are in use.
bool NeedsConvolution(size_t period) {
  constexpr size_t kAlwaysDirect = 13;
  const size_t largest = period > 1 ? std::ranges::max(Radices(period)) : 1;
  return largest > FftPass<float>::kLargestRadix ||
         (largest > kAlwaysDirect && period < 3 * largest);
}

// The shortest length from `least` on that suits the vector passes.
size_t ConvolutionLength(size_t least) {
  size_t best = std::bit_ceil(least);
  for (const size_t odd : {3, 5, 9, 15, 25, 27, 45}) {
    size_t length = 16 * odd;
    while (length < least) length *= 2;
    best = std::min(best, length);
  }
  return best;
}

template <typename T>
void ZeroFrom(Split<T> z, size_t first, size_t end) {
  if (first == end) return;
  std::fill(z.re + first, z.re + end, 0);
  std::fill(z.im + first, z.im + end, 0);
}

// Runs of one would leave all lanes but one idle. So the small DFTs go across the groups, as if
// they were a run, and a transposition brings the result back into `data`.
template <typename T>
void RunFirstPass(const RealKernels<T>& kernels, const FftPass<T>& pass, Split<T> data,
                  Split<T> spare) {
  const size_t groups = pass.groups;
  kernels.fft_pass({pass.radix, 1, groups, {}, pass.roots}, data, spare);
  kernels.multiply({spare.re + groups, spare.im + groups}, pass.twiddles,
                   (pass.radix - 1) * groups);
  Transpose(spare.re, pass.radix, groups, data.re);
  Transpose(spare.im, pass.radix, groups, data.im);
}

}  // namespace

std::complex<double> Turn(int64_t numerator, int64_t denominator) {
  return {CosPi(numerator, denominator), -SinPi(numerator, denominator)};
}

template <typename T>
Dft<T>::Dft(size_t period, size_t inputs, size_t outputs)
    : inputs_(inputs),
      outputs_(outputs),
      convolves_(NeedsConvolution(period)),
      length_(convolves_ ? ConvolutionLength(inputs + outputs - 1) : period),
      first_(length_),
      second_(length_) {
  PlanPasses();
  if (convolves_) PlanConvolution(static_cast<int64_t>(period));
}

template <typename T>
void Dft<T>::PlanPasses() {
  int64_t run = 1;
  for (const size_t radix : Radices(length_)) {
    const int64_t span = static_cast<int64_t>(length_) / run;
    const int64_t groups = span / static_cast<int64_t>(radix);
    const Split<T> twiddles = tables_.emplace_back(
        span - groups, [&](int64_t i) { return Turn(2 * (i / groups + 1) * (i % groups), span); });
    const Split<T> roots =
        tables_.emplace_back(radix, [&](int64_t q) { return Turn(2 * q, radix); });
    passes_.push_back(
        {radix, static_cast<size_t>(groups), static_cast<size_t>(run), twiddles, roots});
    run *= static_cast<int64_t>(radix);
  }
}

// n k = (n^2 + k^2 - (k - n)^2) / 2 makes the DFT a convolution between two products with a chirp.
template <typename T>
void Dft<T>::PlanConvolution(int64_t period) {
  chirp_ =
      SplitArray<T>(std::max(inputs_, outputs_), [&](int64_t n) { return Turn(n * n, period); });
  const auto length = static_cast<int64_t>(length_);
  const SplitArray<T> impulse(length_, [&](int64_t i) {
    const int64_t lag = i < static_cast<int64_t>(outputs_) ? i : i - length;
    return Turn(-lag * lag, period) / static_cast<double>(length);
  });
  const Split<T> spectrum = RunPasses(CurrentKernels<T>(), impulse, first_);
  response_ = SplitArray<T>(
      length_, [&](int64_t k) { return std::complex<double>(spectrum.re[k], spectrum.im[k]); });
}

template <typename T>
Split<T> Dft<T>::RunPasses(const RealKernels<T>& kernels, Split<T> data, Split<T> spare) const {
  for (const FftPass<T>& pass : passes_) {
    if (pass.run == 1 && pass.radix != 4 && pass.groups >= kWidestVector) {
      RunFirstPass(kernels, pass, data, spare);
      continue;
    }
    kernels.fft_pass(pass, data, spare);
    std::swap(data, spare);
  }
  return data;
}

template <typename T>
Split<T> Dft<T>::Run(const RealKernels<T>& kernels) const {
  ZeroFrom(input(), inputs_, length_);
  if (!convolves_) return RunPasses(kernels, first_, second_);
  kernels.multiply(first_, chirp_, inputs_);
  const Split<T> spectrum = RunPasses(kernels, first_, second_);
  kernels.multiply(spectrum, response_, length_);
  // Swapping the real and imaginary parts on both sides inverts a DFT.
  const Split<T> spare = spectrum.re == input().re ? second_ : first_;
  const Split<T> result = RunPasses(kernels, spectrum.Swapped(), spare).Swapped();
  kernels.multiply(result, chirp_, outputs_);
  return result;
}

template class Dft<float>;
template class Dft<double>;

}  // namespace cosette::transform
