// Fast algorithms for the DCT-I of 2^m + 1 points and the DST-I of 2^m - 1 points, from sections
// 4.4.1 and 4.4.2 of Britanak, Yip and Rao. The graphs are orthonormal.
#pragma once

#include "libtransform/graph/graph.h"

namespace cosette::transform {

enum class Type1Algorithm {
  kByInputs,    // (4.21), (4.35): type I on the even samples and type II on the odd
  kByOutputs,   // (4.25), (4.40): type I for the even coefficients and type III for the odd
  kSplitRadix,  // (4.29), (4.45): the odd coefficients from a quarter-size DCT-I and DST-I
};

Graph FastDct1(size_t size, Type1Algorithm algorithm);
Graph FastDst1(size_t size, Type1Algorithm algorithm);

}  // namespace cosette::transform
