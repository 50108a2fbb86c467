// Fast algorithms for the DCT-IV from section 4.4.4 of Britanak, Yip and Rao. They compute the bare
// sums X[k] = sum of x[n] cos(pi (2n + 1) (2k + 1) / 4N), for a power of two N.
#pragma once

#include "libtransform/graph/graph.h"

namespace cosette::transform {

// The orthonormal graph of an algorithm for the bare sums.
Graph Dct4Graph(size_t size, const Algorithm& algorithm);

// The odd half of Chen's DCT-II, (4.50).
Signals ChenDct4(const Signals& x);
// (4.83) with the unit (4.85), and with the cheaper unit (4.86).
Signals WangDct4(const Signals& x);
Signals ImprovedDct4(const Signals& x);
// (4.87): a half-size DCT-III and DST-III, then rotations.
Signals Dct4FromDct3(const Signals& x);

// The MDCT of 2N samples under the sine window, for an even N.
Graph MdctGraph(size_t size);

}  // namespace cosette::transform
