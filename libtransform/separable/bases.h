// The matrices of the separable transforms, computed by the compiler rather than by libm.
#pragma once

#include "libtransform/separable/separable.h"

namespace cosette {

// For a side of N with K = min(N, 32) frequencies.
struct BasisMatrices {
  const float* by_frequency;  // K rows of N
  const float* by_sample;     // N rows of K
};

extern const BasisMatrices kBasisMatrices[3][kMaxLogSide - kMinLogSide + 1];

inline const BasisMatrices& MatricesOf(Basis basis, int log_side) {
  return kBasisMatrices[static_cast<int>(basis)][log_side - kMinLogSide];
}

}  // namespace cosette
