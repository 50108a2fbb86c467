// Fast algorithms for the DCT-II. Each graph's scales make it the orthonormal transform.
#pragma once

#include "libtransform/graph/graph.h"

namespace cosette::transform {

// Loeffler, Ligtenberg and Moschytz: 8 points in 11 multiplications and 29 additions.
Graph LoefflerDct2();

}  // namespace cosette::transform
