// Pictures of a graph. Values flow from left to right, a dot adds what reaches it, a dashed line
// negates, and [c] multiplies by c and rounds.
#pragma once

#include <string>

#include "libtransform/graph/graph.h"

namespace cosette::transform {

// A signal flow graph in the manner of the textbooks, with a horizontal wire for each live value.
std::string DrawSvg(const Graph& graph, const std::string& title);

// For Graphviz.
std::string DrawDot(const Graph& graph, const std::string& title);

}  // namespace cosette::transform
