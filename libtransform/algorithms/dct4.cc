// Pair the samples as z[m] = x[2m] + i x[N - 1 - 2m], for m < M = N / 2. The factorizations of Chen
// and Wang are then ways to evaluate the polynomial with coefficients z at the M roots of w^M = -i,
// w[k] = exp(-i pi (4k + 1) / 2M), and one last rotation gives X[2k] and X[N - 1 - 2k].
#include "libtransform/algorithms/dct4.h"

#include <bit>
#include <cmath>

#include "libtransform/algorithms/orthogonal.h"
#include "libtransform/graph/blocks.h"
#include "libtransform/graph/derive.h"
#include "libtransform/math/trigonometry.h"
#include "libtransform/real/definitions.h"

namespace cosette::transform {
namespace {

struct Complex {
  Signal re;
  Signal im;

  Complex operator+(const Complex& other) const { return {re + other.re, im + other.im}; }
  Complex operator-(const Complex& other) const { return {re - other.re, im - other.im}; }
  Complex TimesMinusI() const { return {im, -re}; }

  // Times exp(-i pi numerator / denominator).
  Complex Turned(int64_t numerator, int64_t denominator) const {
    const auto [a, b] = RotateByAngle(re, im, numerator, denominator);
    return {a, b};
  }
};
using Polynomial = std::vector<Complex>;

Polynomial Every(const Polynomial& z, size_t step, size_t first) {
  Polynomial part;
  for (size_t m = first; m < z.size(); m += step) part.push_back(z[m]);
  return part;
}

// Reduces modulo the two factors of w^M + i, and so on. Gives the roots k = residue modulo step.
Polynomial EvaluateByReduction(const Polynomial& z, size_t residue, size_t step) {
  if (z.size() == 1) return z;
  const size_t half = z.size() / 2;
  Polynomial plus(half);
  Polynomial minus(half);
  for (size_t m = 0; m < half; ++m) {
    const Complex upper = z[half + m].Turned(4 * residue + 1, 4 * step);
    plus[m] = z[m] + upper;
    minus[m] = z[m] - upper;
  }
  plus = EvaluateByReduction(plus, residue, 2 * step);
  minus = EvaluateByReduction(minus, residue + step, 2 * step);
  Polynomial values(z.size());
  for (size_t k = 0; k < z.size(); ++k) values[k] = k % 2 == 0 ? plus[k / 2] : minus[k / 2];
  return values;
}

Polynomial EvaluateByHalves(const Polynomial& z) {
  if (z.size() == 1) return z;
  const Polynomial even = EvaluateByHalves(Every(z, 2, 0));
  const Polynomial odd = EvaluateByHalves(Every(z, 2, 1));
  Polynomial values(z.size());
  for (size_t k = 0; k < even.size(); ++k) {
    const Complex turned = odd[k].Turned(4 * k + 1, 2 * z.size());
    values[k] = even[k] + turned;
    values[k + even.size()] = even[k] - turned;
  }
  return values;
}

// The odd coefficients split again, into those one above and one below a multiple of four. Their
// two rotations by one angle replace three.
Polynomial EvaluateByQuarters(const Polynomial& z) {
  if (z.size() <= 2) return EvaluateByHalves(z);
  Polynomial below = Every(z, 4, 3);
  below.insert(below.begin(), below.back().TimesMinusI());
  below.pop_back();
  below = EvaluateByQuarters(below);
  const Polynomial above = EvaluateByQuarters(Every(z, 4, 1));
  const Polynomial even = EvaluateByQuarters(Every(z, 2, 0));
  Polynomial values(z.size());
  const auto combine = [&](size_t k, const Complex& odd) {
    values[k] = even[k] + odd;
    values[k + even.size()] = even[k] - odd;
  };
  for (size_t k = 0; k < above.size(); ++k) {
    const auto angle = static_cast<int64_t>(4 * k + 1);
    const Complex a = above[k].Turned(angle, 2 * z.size());
    const Complex b = below[k].Turned(-angle, 2 * z.size());
    combine(k, a + b);
    combine(k + above.size(), (a - b).TimesMinusI());
  }
  return values;
}

Signals Dct4ByEvaluation(const Signals& x, Polynomial (*evaluate)(const Polynomial&)) {
  const size_t size = x.size();
  if (size == 1) return kSqrtHalf * x;
  Polynomial z(size / 2);
  for (size_t m = 0; m < z.size(); ++m) z[m] = {x[2 * m], x[size - 1 - 2 * m]};
  z = evaluate(z);
  Signals y(size);
  for (size_t k = 0; k < z.size(); ++k) {
    const Complex value = z[k].Turned(4 * k + 1, 4 * size);
    y[2 * k] = value.re;
    y[size - 1 - 2 * k] = -value.im;
  }
  return y;
}

}  // namespace

Graph Dct4Graph(size_t size, const Algorithm& algorithm) {
  return Trace(size, algorithm, std::sqrt(2.0 / size));
}

Signals ChenDct4(const Signals& x) {
  return Dct4ByEvaluation(x, [](const Polynomial& z) { return EvaluateByReduction(z, 0, 1); });
}

Signals WangDct4(const Signals& x) { return Dct4ByEvaluation(x, EvaluateByHalves); }

Signals ImprovedDct4(const Signals& x) { return Dct4ByEvaluation(x, EvaluateByQuarters); }

// The matrix is symmetric, and (4.87) is the transpose of (4.89).
Signals Dct4FromDct3(const Signals& x) {
  return ReplayTransposed(Trace(x.size(), SplitRadixDct4), x);
}

Graph MdctGraph(size_t size) {
  const auto algorithm = [&](const Signals& x) {
    const size_t half = size / 2;
    const auto windowed = [&](size_t n) { return SinPi(2 * n + 1, 4 * size) * x[n]; };
    Signals folded(size);
    for (size_t n = 0; n < half; ++n) {
      folded[n] = -windowed(3 * half - 1 - n) - windowed(3 * half + n);
      folded[half + n] = windowed(n) - windowed(size - 1 - n);
    }
    if (std::has_single_bit(size)) return ImprovedDct4(folded);
    return DefinitionMatrix(Kind::kDct4, size) * folded;
  };
  return Trace(2 * size, algorithm, std::has_single_bit(size) ? std::sqrt(2.0 / size) : 1);
}

}  // namespace cosette::transform
