// The recursion in which a DCT-II becomes a DCT-II and a DCT-IV of half the size, and a DCT-IV
// becomes rotations and two DCT-IIs of half the size. Britanak, Yip and Rao give it in four
// scalings. Sizes are powers of two.
#pragma once

#include "libtransform/graph/graph.h"

namespace cosette::transform {

// The bare sums: (4.79), and (4.89).
Signals SplitRadixDct2(const Signals& x);
Signals SplitRadixDct4(const Signals& x);

// Every factor is sqrt(2) times an orthogonal matrix: (4.55) and (4.91).
Graph OrthogonalDct2(size_t size);
Graph OrthogonalDct4(size_t size);

// The integer DCTs of section 5.5.2. Algorithm A lifts every rotation and butterfly, and is a
// bijection. Algorithm B keeps most butterflies plain, and so grows by sqrt(N / 2).
enum class LiftedAlgorithm { kA, kB };
Graph LiftedDct2(size_t size, LiftedAlgorithm algorithm);
Graph LiftedDct4(size_t size, LiftedAlgorithm algorithm);

// The join of the split-radix steps: the odd outputs, given the cosine sums of frequencies 0 to Q
// and the sine sums of the same frequencies.
Signals JoinQuarters(const Signals& cosines, const Signals& sines);

}  // namespace cosette::transform
