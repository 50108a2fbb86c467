// Many signed sums of the same signals, with their common pairs added only once.
#pragma once

#include <map>
#include <vector>

#include "libtransform/graph/graph.h"

namespace cosette::transform {

// The sign, 1 or -1, of each signal that takes part, by its index.
using SignedSum = std::map<size_t, int>;

// Greedy: the pairs that most sums share are merged first.
Signals SharedSums(std::vector<SignedSum> sums, Signals x);

}  // namespace cosette::transform
