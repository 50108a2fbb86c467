// Finds the factors by peeling a graph from its outputs.
#include "libtransform/graph/factorization.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "libtransform/math/dyadic.h"

namespace cosette::transform {
namespace {

// A node as a combination of one or two earlier nodes.
using Cut = std::map<int32_t, double>;

bool SameNodes(const Cut& left, const Cut& right) {
  return std::ranges::equal(left, right, {}, &Cut::value_type::first, &Cut::value_type::first);
}

// The cuts of every node, nearest first; each list starts with the node itself.
std::vector<std::vector<Cut>> FindCuts(const Graph& graph) {
  constexpr size_t kMostCuts = 16;  // a rotation in three multiplications needs 10
  const std::vector<Cut> nothing(1);
  std::vector<std::vector<Cut>> cuts;
  for (const Node& node : graph.nodes) {
    std::vector<Cut> found = {{{static_cast<int32_t>(cuts.size()), 1}}};
    const double sign = node.operation == Operation::kSubtract ? -1 : 1;
    for (size_t i = 0; node.a != kNoNode && i < cuts[node.a].size(); ++i) {
      for (const Cut& second : node.b == kNoNode ? nothing : cuts[node.b]) {
        Cut cut = cuts[node.a][i];
        for (auto& [leaf, weight] : cut) weight *= node.factor;
        for (const auto& [leaf, weight] : second) cut[leaf] += sign * weight;
        const auto same = [&](const Cut& other) { return SameNodes(cut, other); };
        if (cut.size() <= 2 && std::ranges::none_of(found, same)) found.push_back(cut);
      }
    }
    found.resize(std::min(found.size(), kMostCuts));
    cuts.push_back(std::move(found));
  }
  return cuts;
}

class Peeler {
 public:
  explicit Peeler(const Graph& graph) : graph_(graph), cuts_(FindCuts(graph)) {
    for (const Edge& edge : graph.outputs) {
      if (edge.negated) factors_.push_back({{front_.size()}, {{-1}}});
      front_.push_back(edge.node);
    }
  }

  Factorization Peel() {
    while (PeelLayer()) {
    }
    Graph rest{graph_.inputs, graph_.nodes, {}, {}};
    for (const int32_t node : front_) rest.outputs.push_back({node, false});
    std::vector<size_t> wires(front_.size());
    std::iota(wires.begin(), wires.end(), 0);
    factors_.push_back({wires, UnscaledMatrix(rest)});
    std::ranges::reverse(factors_);
    return factors_;
  }

 private:
  // The wires that no other wire is computed from.
  std::vector<size_t> Exposed() const {
    std::vector<bool> live(graph_.nodes.size());
    std::vector<bool> used(graph_.nodes.size());
    for (const int32_t node : front_) {
      if (node != kNoNode) live[node] = true;
    }
    for (size_t i = live.size(); i-- > graph_.inputs;) {
      for (const int32_t operand : {graph_.nodes[i].a, graph_.nodes[i].b}) {
        if (live[i] && operand != kNoNode) live[operand] = used[operand] = true;
      }
    }
    std::vector<size_t> wires;
    for (size_t wire = 0; wire < front_.size(); ++wire) {
      if (front_[wire] != kNoNode && !used[front_[wire]]) wires.push_back(wire);
    }
    return wires;
  }

  size_t WireOf(int32_t node) const { return std::ranges::find(front_, node) - front_.begin(); }
  bool InFront(int32_t node) const { return WireOf(node) < front_.size(); }

  bool PeelLayer() {
    const size_t before = factors_.size();
    for (std::vector<size_t> waiting = Exposed(); !waiting.empty();) {
      const size_t wire = waiting.back();
      waiting.pop_back();
      for (const Cut& cut : std::span(cuts_[front_[wire]]).subspan(1)) {
        if (PeelAlone(wire, cut) || PeelPair(wire, cut, waiting)) break;
      }
    }
    return factors_.size() > before;
  }

  // A scaling, or a lifting step from another wire.
  bool PeelAlone(size_t wire, const Cut& cut) {
    std::pair<int32_t, double> own = *cut.begin();
    std::pair<int32_t, double> other = *cut.rbegin();
    if (cut.size() == 1 && !InFront(own.first)) {
      factors_.push_back({{wire}, {{own.second}}});
      front_[wire] = own.first;
      return true;
    }
    if (InFront(own.first) == InFront(other.first)) return false;
    if (InFront(own.first)) std::swap(own, other);
    factors_.push_back({{wire, WireOf(other.first)}, {{own.second, other.second}, {0, 1}}});
    front_[wire] = own.first;
    return true;
  }

  bool PeelPair(size_t wire, const Cut& cut, std::vector<size_t>& waiting) {
    const auto [p, on_p] = *cut.begin();
    const auto [q, on_q] = *cut.rbegin();
    if (InFront(p) || InFront(q)) return false;
    for (const size_t partner : waiting) {
      for (const Cut& other : cuts_[front_[partner]]) {
        if (!SameNodes(cut, other)) continue;
        factors_.push_back(
            {{wire, partner},
             {{Snapped(on_p), Snapped(on_q)}, {Snapped(other.at(p)), Snapped(other.at(q))}}});
        front_[wire] = p;
        front_[partner] = q;
        std::erase(waiting, partner);
        return true;
      }
    }
    return false;
  }

  const Graph& graph_;
  std::vector<std::vector<Cut>> cuts_;
  std::vector<int32_t> front_;  // the node on each wire, before the factors found so far
  Factorization factors_;       // last first
};

}  // namespace

Factorization Factorize(const Graph& graph) { return Peeler(graph).Peel(); }

}  // namespace cosette::transform
