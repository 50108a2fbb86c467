// FFTW's real-to-real transforms, as the peer of tests and benchmarks.
#pragma once

#include <fftw3.h>

#include <array>

#include "libtransform/real/definitions.h"

namespace cosette::transform {

// For types I to IV.
inline fftw_r2r_kind FftwKind(Kind kind) {
  constexpr std::array kCosines = {FFTW_REDFT00, FFTW_REDFT10, FFTW_REDFT01, FFTW_REDFT11};
  constexpr std::array kSines = {FFTW_RODFT00, FFTW_RODFT10, FFTW_RODFT01, FFTW_RODFT11};
  return (kind < Kind::kDst1 ? kCosines : kSines)[static_cast<size_t>(kind) % 8];
}

}  // namespace cosette::transform
