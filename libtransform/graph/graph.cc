#include "libtransform/graph/graph.h"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace cosette::transform {
namespace {

Signal Record(Graph* graph, const Node& node) {
  graph->nodes.push_back(node);
  return {graph, {static_cast<int32_t>(graph->nodes.size() - 1), false}};
}

bool IsIntegral(Signal x) { return x.graph->nodes[x.edge.node].integral; }

Signal RecordScale(double factor, Signal x) {
  const bool integral = IsIntegral(x) && factor == std::floor(factor);
  return Record(x.graph, {Operation::kScale, integral, x.edge.node, kNoNode,
                          x.edge.negated ? -factor : factor});
}

// Copies `root` and what it depends on from `nodes` to `graph`, depth first and without recursion.
void CopyLive(const std::vector<Node>& nodes, int32_t root, std::vector<int32_t>& renamed,
              Graph& graph) {
  const auto pending = [&](int32_t node) { return node != kNoNode && renamed[node] == kNoNode; };
  std::vector<int32_t> stack;
  if (pending(root)) stack.push_back(root);
  while (!stack.empty()) {
    Node node = nodes[stack.back()];
    if (pending(node.a) || pending(node.b)) {
      stack.push_back(pending(node.a) ? node.a : node.b);
      continue;
    }
    node.a = renamed[node.a];
    if (node.b != kNoNode) node.b = renamed[node.b];
    renamed[stack.back()] = Record(&graph, node).edge.node;
    stack.pop_back();
  }
}

}  // namespace

Signal operator-(Signal x) { return {x.graph, {x.edge.node, !x.edge.negated}}; }

Signal operator+(Signal x, Signal y) {
  if (x.IsZero()) return y;
  if (y.IsZero()) return x;
  if (x.edge.negated && !y.edge.negated) std::swap(x, y);
  const Operation operation =
      x.edge.negated == y.edge.negated ? Operation::kAdd : Operation::kSubtract;
  if (x.edge.node == y.edge.node) return operation == Operation::kAdd ? 2 * x : Signal{};
  const Signal sum =
      Record(x.graph, {operation, IsIntegral(x) && IsIntegral(y), x.edge.node, y.edge.node});
  return x.edge.negated ? -sum : sum;
}

Signal operator-(Signal x, Signal y) { return x + -y; }

Signal operator*(double factor, Signal x) {
  if (factor == 0 || x.IsZero()) return {};
  if (std::abs(factor) == 1) return factor > 0 ? x : -x;
  return RecordScale(factor, x);
}

Signal Round(Signal x) {
  if (x.IsZero() || IsIntegral(x)) return x;
  // Halves round up, so the sign cannot pass through the rounding.
  if (x.edge.negated) x = RecordScale(1, x);
  return Record(x.graph, {Operation::kRound, true, x.edge.node});
}

Signals operator*(const Matrix& matrix, const Signals& x) {
  assert(matrix.columns() == x.size());
  Signals y(matrix.rows());
  for (size_t row = 0; row < y.size(); ++row) {
    for (size_t column = 0; column < x.size(); ++column) y[row] += matrix(row, column) * x[column];
  }
  return y;
}

Graph Trace(size_t inputs, const Algorithm& algorithm, double scale) {
  Graph draft;
  Signals x;
  for (size_t i = 0; i < inputs; ++i) x.push_back(Record(&draft, Node{}));
  const Signals y = algorithm(x);

  Graph graph{inputs, std::vector<Node>(inputs), {}, std::vector<double>(y.size(), scale)};
  std::vector<int32_t> renamed(draft.nodes.size(), kNoNode);
  for (size_t i = 0; i < inputs; ++i) renamed[i] = static_cast<int32_t>(i);
  for (const Signal& output : y) {
    CopyLive(draft.nodes, output.edge.node, renamed, graph);
    graph.outputs.push_back(output.IsZero() ? Edge{}
                                            : Edge{renamed[output.edge.node], output.edge.negated});
  }
  return graph;
}

Graph Trace(size_t inputs, const Algorithm& algorithm, std::vector<double> scales) {
  Graph graph = Trace(inputs, algorithm);
  assert(scales.size() == graph.outputs.size());
  graph.scales = std::move(scales);
  return graph;
}

Signal Replay(const Node& node, Signal a, Signal b) {
  switch (node.operation) {
    case Operation::kAdd:
      return a + b;
    case Operation::kSubtract:
      return a - b;
    case Operation::kScale:
      return node.factor * a;
    default:
      return Round(a);
  }
}

Signals Replay(const Graph& graph, const Signals& x, Rounding rounding) {
  assert(x.size() == graph.inputs);
  Signals values = x;
  const auto value = [&](int32_t node) { return node == kNoNode ? Signal{} : values[node]; };
  for (const Node& node : std::span(graph.nodes).subspan(graph.inputs)) {
    const bool dropped = node.operation == Operation::kRound && rounding == Rounding::kDrop;
    values.push_back(dropped ? value(node.a) : Replay(node, value(node.a), value(node.b)));
  }
  Signals y;
  for (const Edge& edge : graph.outputs) {
    y.push_back(edge.negated ? -value(edge.node) : value(edge.node));
  }
  return y;
}

std::vector<double> Evaluate(const Graph& graph, std::span<const double> input, Rounding rounding) {
  assert(input.size() == graph.inputs);
  std::vector<double> values(graph.nodes.size());
  std::ranges::copy(input, values.begin());
  for (size_t i = graph.inputs; i < values.size(); ++i) {
    const Node& node = graph.nodes[i];
    const double a = values[node.a];
    switch (node.operation) {
      case Operation::kAdd:
        values[i] = a + values[node.b];
        break;
      case Operation::kSubtract:
        values[i] = a - values[node.b];
        break;
      case Operation::kScale:
        values[i] = node.factor * a;
        break;
      default:
        values[i] = rounding == Rounding::kKeep ? std::floor(a + 0.5) : a;
    }
  }
  std::vector<double> output;
  output.reserve(graph.outputs.size());
  for (const Edge& edge : graph.outputs) {
    const double value = edge.node == kNoNode ? 0 : values[edge.node];
    output.push_back(edge.negated ? -value : value);
  }
  return output;
}

Matrix UnscaledMatrix(const Graph& graph) {
  Matrix matrix(graph.outputs.size(), graph.inputs);
  std::vector<double> impulse(graph.inputs);
  for (size_t column = 0; column < graph.inputs; ++column) {
    impulse[column] = 1;
    const std::vector<double> response = Evaluate(graph, impulse, Rounding::kDrop);
    for (size_t row = 0; row < response.size(); ++row) matrix(row, column) = response[row];
    impulse[column] = 0;
  }
  return matrix;
}

Matrix ScaledMatrix(const Graph& graph) {
  Matrix matrix = UnscaledMatrix(graph);
  for (size_t row = 0; row < matrix.rows(); ++row) {
    for (double& value : matrix.Row(row)) value *= graph.scales[row];
  }
  return matrix;
}

std::vector<int> CountUses(const Graph& graph) {
  std::vector<int> uses(graph.nodes.size());
  for (const Node& node : graph.nodes) {
    if (node.a != kNoNode) ++uses[node.a];
    if (node.b != kNoNode) ++uses[node.b];
  }
  for (const Edge& edge : graph.outputs) {
    if (edge.node != kNoNode) ++uses[edge.node];
  }
  return uses;
}

bool HasRounding(const Graph& graph) {
  return std::ranges::any_of(graph.nodes,
                             [](const Node& node) { return node.operation == Operation::kRound; });
}

bool MapsIntegersToIntegers(const Graph& graph) {
  if (!HasRounding(graph)) {
    // Fractions may cancel on the way.
    const Matrix matrix = UnscaledMatrix(graph);
    const auto fraction = [&](size_t i, size_t j) { return std::fmod(matrix(i, j), 1); };
    return InfinityNorm(Matrix::Tabulate(matrix.rows(), matrix.columns(), fraction)) == 0;
  }
  return std::ranges::all_of(graph.outputs, [&](const Edge& edge) {
    return edge.node == kNoNode || graph.nodes[edge.node].integral;
  });
}

}  // namespace cosette::transform
