// A graph as a self-contained C99 function.
#pragma once

#include <string>

#include "libtransform/graph/graph.h"

namespace cosette::transform {

// `void function(const T x[inputs], T y[outputs])`, which computes what Evaluate does. T is int32_t
// if `prefer_integers` and the graph maps integers to integers with dyadic factors, else double.
// `title` opens the comment.
std::string EmitC(const Graph& graph, const std::string& function, const std::string& title,
                  bool prefer_integers);

}  // namespace cosette::transform
