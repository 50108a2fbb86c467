// Symmetric convolution through the DCTs and DSTs: Britanak, Yip and Rao, section 2.9.
#pragma once

#include <vector>

#include "libtransform/real/definitions.h"
#include "libtransform/status.h"

namespace cosette::transform {

// Samples at the times of SinusoidOf(kind), which continue as that transform's basis functions do.
// A DCT-II sequence, for one, is mirrored half a sample beyond each end.
template <typename T>
struct SymmetricSequence {
  Kind kind;
  std::vector<T> samples;
};

// The sum of x(s) y(t - s) over one period, in O(N log N); the result has a symmetry of its own.
// The periods must be equal, and both sequences must repeat or both change sign after one: N + 1
// taps of DCT-I symmetry, for example, filter N samples of DCT-II symmetry.
template <typename T>
Result<SymmetricSequence<T>> Convolve(const SymmetricSequence<T>& x, const SymmetricSequence<T>& y);

}  // namespace cosette::transform
