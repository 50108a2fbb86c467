// A graph as a product of sparse square matrices, and the constructions that need it in that form.
#pragma once

#include <optional>
#include <vector>

#include "libtransform/graph/graph.h"

namespace cosette::transform {

// The identity, except that `wires` are replaced by `block` times themselves. Listing every wire
// gives an arbitrary matrix.
struct Factor {
  std::vector<size_t> wires;
  Matrix block;
};

// The first factor is applied first.
using Factorization = std::vector<Factor>;

// The unscaled matrix of a square graph. The first factor reorders the inputs and holds whatever
// does not come apart; the others are scalings, lifting steps and 2x2 blocks.
Factorization Factorize(const Graph& graph);

// Yuan, Hao and Xu's twin of an orthonormal graph: every factor replaced by its inverse transpose,
// which is another algorithm for the same transform. Nothing if the graph is not orthonormal.
std::optional<Graph> Twin(const Graph& graph);

// The direct 2-D algorithm of Britanak, Yip and Rao, section 4.5.4: the Kronecker square of each
// stage of factors, in which two crossing rotations cost two rotations instead of four.
Graph KroneckerSquare(const Graph& graph);

}  // namespace cosette::transform
