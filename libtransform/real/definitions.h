// The orthonormal real transforms by their definitions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "libtransform/math/matrix.h"
#include "libtransform/status.h"

namespace cosette::transform {

// clang-format off
enum class Kind {
  kDct1, kDct2, kDct3, kDct4, kDct5, kDct6, kDct7, kDct8,
  kDst1, kDst2, kDst3, kDst4, kDst5, kDst6, kDst7, kDst8,
  kWht,  // Walsh-Hadamard in sequency order, for powers of two
  kSct = kDct1,  // the symmetric cosine and sine transforms are type I at any length
  kSst = kDst1,
};
// clang-format on

inline constexpr int kSinusoidKinds = 16;

std::string_view KindName(Kind kind);
Kind InverseKind(Kind kind);
Status CheckSize(Kind kind, size_t size);

// All sixteen DCTs and DSTs are
//   X[k] = 2 / sqrt(period) * sum of w(t) w(f) x[n] cos or sin(2 pi t f / period)
// at times t = n + time_halves / 2 and frequencies f = k + frequency_halves / 2, where w is
// 1 / sqrt(2) at multiples of period / 2 and 1 elsewhere.
struct Sinusoid {
  bool sine;
  int time_halves;
  int frequency_halves;
  int64_t period;

  int64_t TwiceTime(size_t n) const { return 2 * static_cast<int64_t>(n) + time_halves; }
  int64_t TwiceFrequency(size_t k) const { return 2 * static_cast<int64_t>(k) + frequency_halves; }
  // w, given twice its argument.
  double Weight(int64_t twice) const;
};
Sinusoid SinusoidOf(Kind kind, size_t size);

Matrix DefinitionMatrix(Kind kind, size_t size);

// `size` coefficients from 2 * `size` samples under the sine window.
Matrix MdctMatrix(size_t size);

// The eigenvectors of rho^|i - j| for -1 < rho < 1, by number of sign changes. size <= 1024.
Matrix KltMatrix(size_t size, double rho);

}  // namespace cosette::transform
