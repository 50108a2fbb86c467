#include "libtransform/graph/derive.h"

#include <numeric>

#include "libtransform/graph/blocks.h"
#include "libtransform/math/dyadic.h"

namespace cosette::transform {
namespace {

std::vector<size_t> First(size_t count) {
  std::vector<size_t> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

}  // namespace

Graph Normalised(const Graph& graph) {
  return Trace(graph.inputs, [&](const Signals& x) {
    Signals y = Replay(graph, x, Rounding::kDrop);
    for (size_t k = 0; k < y.size(); ++k) y[k] = graph.scales[k] * y[k];
    return y;
  });
}

Graph PruneOutputs(const Graph& graph, std::span<const size_t> wanted) {
  Graph selection{graph.inputs, graph.nodes, {}, {}};
  for (const size_t k : wanted) {
    selection.outputs.push_back(graph.outputs[k]);
    selection.scales.push_back(graph.scales[k]);
  }
  return Trace(
      graph.inputs, [&](const Signals& x) { return Replay(selection, x); }, selection.scales);
}

Graph KeepOutputs(const Graph& graph, size_t count) { return PruneOutputs(graph, First(count)); }

Graph PruneInputs(const Graph& graph, std::span<const size_t> given) {
  const auto spread = [&](const Signals& x) {
    Signals all(graph.inputs);
    for (size_t i = 0; i < given.size(); ++i) all[given[i]] = x[i];
    return Replay(graph, all);
  };
  return Trace(given.size(), spread, graph.scales);
}

Graph KeepInputs(const Graph& graph, size_t count) { return PruneInputs(graph, First(count)); }

Graph SineTwin(const Graph& graph) {
  return Trace(graph.inputs,
               [&](const Signals& x) { return Reversed(Replay(graph, AlternateSigns(x))); },
               {graph.scales.rbegin(), graph.scales.rend()});
}

Graph WithWholeOutputs(const Graph& graph) {
  if (HasRounding(graph)) return graph;
  const Matrix matrix = UnscaledMatrix(graph);
  std::vector<double> gains(matrix.rows(), 1);
  std::vector<double> scales = graph.scales;
  for (size_t k = 0; k < gains.size(); ++k) {
    for (const double value : matrix.Row(k)) {
      const std::optional<Dyadic> dyadic = AsDyadic(value);
      if (!dyadic) return graph;
      gains[k] = std::max(gains[k], std::ldexp(1, dyadic->shift));
    }
    scales[k] /= gains[k];
  }
  const auto scaled_up = [&](const Signals& x) {
    Signals y = Replay(graph, x);
    for (size_t k = 0; k < y.size(); ++k) y[k] = gains[k] * y[k];
    return y;
  };
  return Trace(graph.inputs, scaled_up, scales);
}

Signals ReplayTransposed(const Graph& graph, const Signals& y) {
  Signals sums(graph.nodes.size());
  for (size_t k = 0; k < y.size(); ++k) {
    const Edge& edge = graph.outputs[k];
    if (edge.node != kNoNode) sums[edge.node] += edge.negated ? -y[k] : y[k];
  }
  for (size_t i = sums.size(); i-- > graph.inputs;) {
    const Node& node = graph.nodes[i];
    sums[node.a] += node.factor * sums[i];
    if (node.b != kNoNode) sums[node.b] += node.operation == Operation::kAdd ? sums[i] : -sums[i];
  }
  sums.resize(graph.inputs);
  return sums;
}

Graph Transposed(const Graph& graph) {
  return Trace(graph.outputs.size(), [&](const Signals& y) { return ReplayTransposed(graph, y); });
}

std::vector<double> SeparableScales(const Graph& graph) {
  std::vector<double> scales;
  for (const double vertical : graph.scales) {
    for (const double horizontal : graph.scales) scales.push_back(vertical * horizontal);
  }
  return scales;
}

Graph Separable(const Graph& graph) {
  const size_t size = graph.inputs;
  const size_t kept = graph.outputs.size();
  // Transforms each row and stores it as a column, so two passes restore the orientation.
  const auto pass = [&](const Signals& block) {
    const size_t rows = block.size() / size;
    Signals result(rows * kept);
    for (size_t row = 0; row < rows; ++row) {
      const auto first = block.begin() + row * size;
      const Signals line = Replay(graph, Signals(first, first + size));
      for (size_t k = 0; k < kept; ++k) result[k * rows + row] = line[k];
    }
    return result;
  };
  return Trace(
      size * size, [&](const Signals& x) { return pass(pass(x)); }, SeparableScales(graph));
}

}  // namespace cosette::transform
