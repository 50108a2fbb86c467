#include "libtransform/algorithms/radix2.h"

#include "libtransform/graph/blocks.h"
#include "libtransform/math/trigonometry.h"

namespace cosette::transform {
namespace {

Signals DirectDct2(const Signals& x) {
  const Folded folded = Fold(x);
  Signals y(x.size());
  for (size_t k = 0; k < y.size(); ++k) {
    const Signals& half = k % 2 == 0 ? folded.sums : folded.differences;
    for (size_t n = 0; n < half.size(); ++n) y[k] += CosPi((2 * n + 1) * k, 2 * x.size()) * half[n];
  }
  return y;
}

Signals DoubleAndSubtract(Signals z) {
  for (size_t k = 1; k < z.size(); ++k) z[k] = 2 * z[k] - z[k - 1];
  return z;
}

Signals HalveAndSubtract(Signals z) {
  z[0] = 0.5 * z[0];
  for (size_t k = 1; k < z.size(); ++k) z[k] -= z[k - 1];
  return z;
}

Signals AddNeighbours(Signals z) {
  for (size_t k = 0; k + 1 < z.size(); ++k) z[k] += z[k + 1];
  return z;
}

Signals HouKernel(const Signals& x) {
  if (x.size() == 1) return x;
  const size_t half = x.size() / 2;
  Signals sums(half);
  Signals differences(half);
  for (size_t n = 0; n < half; ++n) {
    sums[n] = x[n] + x[half + n];
    differences[n] = CosPi(4 * n + 1, 2 * x.size()) * (x[n] - x[half + n]);
  }
  return Interleave(HouKernel(sums), DoubleAndSubtract(HouKernel(differences)));
}

constexpr auto kPlainCosine = [](double cosine) { return cosine; };

}  // namespace

Signals Radix2Dct2(const Signals& x, const Radix2Step& step) {
  if (x.size() % 2 == 1) return DirectDct2(x);
  auto [sums, differences] = Fold(x);
  for (size_t n = 0; n < differences.size(); ++n) {
    differences[n] = step.weight(CosPi(2 * n + 1, 2 * x.size())) * differences[n];
  }
  return Interleave(Radix2Dct2(sums, step), step.combine(Radix2Dct2(differences, step)));
}

Signals SharkawyDct2(const Signals& x) { return Radix2Dct2(x, {kPlainCosine, DoubleAndSubtract}); }

Signals KokDct2(const Signals& x) {
  return Radix2Dct2(x, {[](double cosine) { return 2 * cosine; }, HalveAndSubtract});
}

Signals LeeDct2(const Signals& x) {
  return Radix2Dct2(x, {[](double cosine) { return 0.5 / cosine; }, AddNeighbours});
}

Signals HouDct2(const Signals& x) { return HouKernel(EvensThenOddsReversed(x)); }

Signals LambdaDct2(const Signals& x) {
  Signals y = Radix2Dct2(x, {kPlainCosine, [](Signals z) { return z; }});
  for (size_t half = 2; half < y.size(); half *= 2) {
    for (size_t middle = half; middle < y.size(); middle += 2 * half) {
      for (size_t k = 1; k < half; ++k) y[middle + k] = 2 * y[middle + k] - y[middle - k];
    }
  }
  return y;
}

}  // namespace cosette::transform
