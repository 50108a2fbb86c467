#include "libtransform/separable/bases.h"

#include <numbers>

namespace cosette {
namespace {

// sin(pi * numerator / denominator), by its series on [0, pi / 2].
constexpr double SineOfFraction(int numerator, int denominator) {
  const double sign = numerator / denominator % 2 == 0 ? 1 : -1;
  const int rest = numerator % denominator;
  const double x = std::numbers::pi * std::min(rest, denominator - rest) / denominator;
  double sum = 1;
  for (int power = 23; power > 1; power -= 2) sum = 1 - sum * x * x / (power * (power - 1));
  return sign * x * sum;
}

// Newton's method, for arguments from 1/64 to 1.
constexpr double SquareRoot(double square) {
  double root = 0.5;
  for (int i = 0; i < 8; ++i) root = (root + square / root) / 2;
  return root;
}

constexpr double Entry(Basis basis, int side, int k, int n) {
  switch (basis) {
    case Basis::kCosine:
      return SquareRoot((k == 0 ? 1.0 : 2.0) / side) *
             SineOfFraction((2 * n + 1) * k + side, 2 * side);
    case Basis::kSine:
      return SquareRoot(4.0 / (2 * side + 1)) * SineOfFraction((n + 1) * (2 * k + 1), 2 * side + 1);
    case Basis::kIdentity:
      break;
  }
  return k == n ? 1 : 0;
}

template <int kSide>
struct Matrices {
  static constexpr int kFrequencies = std::min(kSide, kMaxFrequencies);

  constexpr explicit Matrices(Basis basis) {
    for (int k = 0; k < kFrequencies; ++k) {
      for (int n = 0; n < kSide; ++n) {
        const auto entry = static_cast<float>(Entry(basis, kSide, k, n));
        by_frequency[k * kSide + n] = entry;
        by_sample[n * kFrequencies + k] = entry;
      }
    }
  }

  alignas(64) float by_frequency[kFrequencies * kSide] = {};
  alignas(64) float by_sample[kFrequencies * kSide] = {};
};

template <Basis kBasis, int kSide>
constexpr Matrices<kSide> kMatrices(kBasis);

template <Basis kBasis, int kSide>
constexpr BasisMatrices kView{kMatrices<kBasis, kSide>.by_frequency,
                              kMatrices<kBasis, kSide>.by_sample};

using enum Basis;

}  // namespace

const BasisMatrices kBasisMatrices[3][kMaxLogSide - kMinLogSide + 1] = {
    {kView<kCosine, 4>, kView<kCosine, 8>, kView<kCosine, 16>, kView<kCosine, 32>,
     kView<kCosine, 64>},
    {kView<kSine, 4>, kView<kSine, 8>, kView<kSine, 16>, kView<kSine, 32>, kView<kSine, 64>},
    {kView<kIdentity, 4>, kView<kIdentity, 8>, kView<kIdentity, 16>, kView<kIdentity, 32>,
     kView<kIdentity, 64>}};

}  // namespace cosette
