// How far the integer DCTs of algorithms A and B can stray from the real transform, whatever the
// input: theorems 5.4 to 5.6 of Britanak, Yip and Rao.
#pragma once

#include <cstddef>

#include "libtransform/algorithms/orthogonal.h"

namespace cosette::transform {

// On the unscaled outputs.
struct ErrorBounds {
  double euclidean;
  double maximum;
};

ErrorBounds LiftedRotationBounds(double angle);

// `size` is a power of two from 2 on.
ErrorBounds LiftedDct2Bounds(size_t size, LiftedAlgorithm algorithm);
ErrorBounds LiftedDct4Bounds(size_t size, LiftedAlgorithm algorithm);

}  // namespace cosette::transform
