#include "libtransform/real/definitions.h"

#include <array>
#include <bit>
#include <cmath>
#include <string>

#include "libtransform/math/trigonometry.h"

namespace cosette::transform {
namespace {

struct Shape {
  std::string_view name;
  int time_halves;
  int frequency_halves;
  int period_excess;  // over twice the size
  Kind inverse;
};

using enum Kind;
constexpr std::array<Shape, kSinusoidKinds + 1> kShapes = {{
    {"dct1", 0, 0, -2, kDct1},
    {"dct2", 1, 0, 0, kDct3},
    {"dct3", 0, 1, 0, kDct2},
    {"dct4", 1, 1, 0, kDct4},
    {"dct5", 0, 0, -1, kDct5},
    {"dct6", 1, 0, -1, kDct7},
    {"dct7", 0, 1, -1, kDct6},
    {"dct8", 1, 1, 1, kDct8},
    {"dst1", 2, 2, 2, kDst1},
    {"dst2", 1, 2, 0, kDst3},
    {"dst3", 2, 1, 0, kDst2},
    {"dst4", 1, 1, 0, kDst4},
    {"dst5", 2, 2, 1, kDst5},
    {"dst6", 1, 2, 1, kDst7},
    {"dst7", 2, 1, 1, kDst6},
    {"dst8", 1, 1, -1, kDst8},
    {"wht", 0, 0, 0, kWht},
}};

const Shape& ShapeOf(Kind kind) { return kShapes[static_cast<size_t>(kind)]; }

// Row k has the sign of the product of square waves that the Gray code of k selects.
double WalshSign(size_t k, size_t n, size_t size) {
  double sign = 1;
  for (size_t gray = k ^ (k >> 1), wave = size / 2; gray != 0; gray >>= 1, wave >>= 1) {
    if ((gray & 1) != 0 && (n & wave) != 0) sign = -sign;
  }
  return sign;
}

}  // namespace

std::string_view KindName(Kind kind) { return ShapeOf(kind).name; }

Kind InverseKind(Kind kind) { return ShapeOf(kind).inverse; }

Status CheckSize(Kind kind, size_t size) {
  constexpr size_t kLargestSize = size_t{1} << 26;
  const size_t smallest = kind == kDct1 ? 2 : 1;
  if (size >= smallest && size <= kLargestSize && (kind != kWht || std::has_single_bit(size))) {
    return {};
  }
  return InvalidArgument(std::string(KindName(kind)) + " has no size " + std::to_string(size) +
                         "; expected " + (kind == kWht ? "a power of two" : "a size") + " from " +
                         std::to_string(smallest) + " to " + std::to_string(kLargestSize));
}

double Sinusoid::Weight(int64_t twice) const { return twice % period == 0 ? kSqrtHalf : 1; }

Sinusoid SinusoidOf(Kind kind, size_t size) {
  const Shape& shape = ShapeOf(kind);
  return {kind >= kDst1, shape.time_halves, shape.frequency_halves,
          2 * static_cast<int64_t>(size) + shape.period_excess};
}

Matrix DefinitionMatrix(Kind kind, size_t size) {
  if (kind == kWht) {
    return Matrix::Tabulate(
        size, size, [&](size_t k, size_t n) { return WalshSign(k, n, size) / std::sqrt(size); });
  }
  const Sinusoid sinusoid = SinusoidOf(kind, size);
  return Matrix::Tabulate(size, size, [&](size_t k, size_t n) {
    const int64_t t = sinusoid.TwiceTime(n);
    const int64_t f = sinusoid.TwiceFrequency(k);
    return 2 / std::sqrt(sinusoid.period) * sinusoid.Weight(t) * sinusoid.Weight(f) *
           (sinusoid.sine ? SinPi : CosPi)(t * f, 2 * sinusoid.period);
  });
}

Matrix MdctMatrix(size_t size) {
  const auto half = static_cast<int64_t>(size);
  return Matrix::Tabulate(size, 2 * size, [&](int64_t k, int64_t n) {
    return std::sqrt(2.0 / half) * SinPi(2 * n + 1, 4 * half) *
           CosPi((2 * n + 1 + half) * (2 * k + 1), 4 * half);
  });
}

// The inverse of the covariance is tridiagonal, so eigenvector k is a sinusoid that is even or odd
// about the middle. Its frequency is the one between k pi / N and (k + 1) pi / N that continues to
// v(-1) = rho v(0).
Matrix KltMatrix(size_t size, double rho) {
  constexpr int64_t kUnit = int64_t{1} << 50;  // frequencies count steps of pi / kUnit
  const auto points = static_cast<int64_t>(size);
  Matrix matrix(size, size);
  for (int64_t k = 0; k < points; ++k) {
    const auto sample = [&](int64_t frequency, int64_t n) {
      return CosPi(frequency * (2 * n + 1 - points) + k * kUnit, 2 * kUnit);
    };
    int64_t low = k * kUnit / points;
    for (int64_t high = (k + 1) * kUnit / points; high - low > 1;) {
      const int64_t middle = (low + high) / 2;
      (sample(middle, -1) > rho * sample(middle, 0) ? low : high) = middle;
    }
    const std::span<double> row = matrix.Row(k);
    for (int64_t n = 0; n < points; ++n) row[n] = sample(low, n);
    const double norm = std::sqrt(Dot(row, row));
    for (double& value : row) value /= norm;
  }
  return matrix;
}

}  // namespace cosette::transform
