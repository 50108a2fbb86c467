// The flow graph: the one description of a transform, from which everything else is derived.
//
// An algorithm is an ordinary function on Signals, and Trace records what it does:
//
//   const Graph haar = Trace(2, [](const Signals& x) {
//     const Signal difference = x[0] - x[1];
//     return Signals{x[1] + Round(0.5 * difference), difference};
//   });
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "libtransform/math/matrix.h"

namespace cosette::transform {

enum class Operation : uint8_t {
  kInput,
  kAdd,       // a + b
  kSubtract,  // a - b
  kScale,     // factor * a
  kRound,     // floor(a + 1/2)
};

inline constexpr int32_t kNoNode = -1;

struct Node {
  Operation operation = Operation::kInput;
  bool integral = true;  // whole inputs make this value whole
  int32_t a = kNoNode;
  int32_t b = kNoNode;
  double factor = 1;
};

// A node's value or its negation, which costs nothing. kNoNode stands for zero.
struct Edge {
  int32_t node = kNoNode;
  bool negated = false;
};

struct Graph {
  size_t inputs = 0;
  std::vector<Node> nodes;  // the inputs first; operands come before their users
  std::vector<Edge> outputs;
  // scales[k] * output k is the normalised coefficient. A codec folds these into its quantiser, so
  // they are neither evaluated nor counted.
  std::vector<double> scales;
};

// A value in a graph that is being traced; zero by default. Adding zero, scaling by 0, 1 or -1 and
// rounding a whole number record nothing.
struct Signal {
  Graph* graph = nullptr;
  Edge edge;

  bool IsZero() const { return edge.node == kNoNode; }
};
using Signals = std::vector<Signal>;

Signal operator-(Signal x);
Signal operator+(Signal x, Signal y);
Signal operator-(Signal x, Signal y);
Signal operator*(double factor, Signal x);
Signal Round(Signal x);
inline Signal& operator+=(Signal& x, Signal y) { return x = x + y; }
inline Signal& operator-=(Signal& x, Signal y) { return x = x - y; }

// The plain matrix product.
Signals operator*(const Matrix& matrix, const Signals& x);

using Algorithm = std::function<Signals(const Signals&)>;

// Records `algorithm`, less whatever no output depends on. Every output gets `scale`. The nodes
// are ordered by the outputs that need them, so the order in which a compiler evaluates the
// algorithm's subexpressions does not show.
Graph Trace(size_t inputs, const Algorithm& algorithm, double scale = 1);
Graph Trace(size_t inputs, const Algorithm& algorithm, std::vector<double> scales);

enum class Rounding { kKeep, kDrop };

// Records one node's operation again on other operands.
Signal Replay(const Node& node, Signal a, Signal b);
// Uses `graph`, without its scales, as a step in the graph that is being traced.
Signals Replay(const Graph& graph, const Signals& x, Rounding rounding = Rounding::kKeep);

// The outputs before scaling. With whole inputs and dyadic factors every step is exact as long as
// it fits 53 bits, so this is the integer evaluation as well as the real one.
std::vector<double> Evaluate(const Graph& graph, std::span<const double> input,
                             Rounding rounding = Rounding::kKeep);

// The matrix of the steps without rounding, before and after the scales.
Matrix UnscaledMatrix(const Graph& graph);
Matrix ScaledMatrix(const Graph& graph);

// How many nodes and outputs read each node.
std::vector<int> CountUses(const Graph& graph);

bool HasRounding(const Graph& graph);
bool MapsIntegersToIntegers(const Graph& graph);

}  // namespace cosette::transform
