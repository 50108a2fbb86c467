// Fang, Hu and Shih, "Fast algorithms for the recursive computation of two-dimensional discrete
// cosine transform".
#pragma once

#include "libtransform/graph/graph.h"

namespace cosette::transform {

bool IsPrimePower(size_t n);

// The orthonormal 2-D DCT-II of a size x size block in row-major order, for a prime power, through
// circular and skew-circular correlations.
Graph PrimePowerDct2d(size_t size);

}  // namespace cosette::transform
