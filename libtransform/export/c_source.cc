#include "libtransform/export/c_source.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "libtransform/analysis/cost.h"
#include "libtransform/math/dyadic.h"

namespace cosette::transform {
namespace {

// An expression whose value is the node's times 2^fraction_bits.
struct Expression {
  std::string text;
  int fraction_bits = 0;
};

std::string PowerOfTwo(int exponent) { return std::to_string(int64_t{1} << exponent); }

// Sums get a line each. A product or a rounding that is used once stays in its user's line.
class Emitter {
 public:
  Emitter(const Graph& graph, bool integers) : graph_(graph), integers_(integers) {}

  std::string Body() {
    const std::vector<int> uses = CountUses(graph_);
    for (size_t i = 0; i < graph_.nodes.size(); ++i) {
      const Node& node = graph_.nodes[i];
      if (i < graph_.inputs) {
        values_.push_back({"x[" + std::to_string(i) + "]"});
        if (uses[i] > 0) Declare("x" + std::to_string(i));
        continue;
      }
      values_.push_back(Compute(node));
      if (uses[i] > 1 || node.b != kNoNode) Declare("t" + std::to_string(temporaries_++));
    }
    out_ << '\n';
    for (size_t k = 0; k < graph_.outputs.size(); ++k) {
      out_ << "  y[" << k << "] = " << Output(graph_.outputs[k]) << ";\n";
    }
    return out_.str();
  }

  // The most that a value can exceed an input by, in bits, from the triangle inequality.
  double GrowthBits() const {
    std::vector<double> bounds(graph_.nodes.size(), 1);
    double largest = 1;
    for (size_t i = graph_.inputs; i < bounds.size(); ++i) {
      const Node& node = graph_.nodes[i];
      bounds[i] = std::abs(node.factor) * bounds[node.a] + (node.b != kNoNode ? bounds[node.b] : 0);
      largest = std::max(largest, std::ldexp(bounds[i], values_[i].fraction_bits));
    }
    return std::log2(largest);
  }

 private:
  void Declare(const std::string& name) {
    Expression& value = values_.back();
    out_ << "  const " << (integers_ ? "int64_t " : "double ") << name << " = " << value.text
         << ";";
    if (value.fraction_bits > 0) out_ << " /* times " << PowerOfTwo(value.fraction_bits) << " */";
    out_ << '\n';
    value = {name, value.fraction_bits};
  }

  Expression Compute(const Node& node) const {
    const Expression& a = values_[node.a];
    if (node.operation == Operation::kScale) return Product(node.factor, a);
    if (node.operation == Operation::kRound) {
      if (!integers_) return {"floor(" + a.text + " + 0.5)"};
      if (a.fraction_bits == 0) return a;
      return {"((" + a.text + " + " + PowerOfTwo(a.fraction_bits - 1) + ") >> " +
              std::to_string(a.fraction_bits) + ")"};
    }
    const Expression& b = values_[node.b];
    const int bits = std::max(a.fraction_bits, b.fraction_bits);
    const auto aligned = [&](const Expression& e) {
      return e.fraction_bits == bits ? e.text : PowerOfTwo(bits - e.fraction_bits) + " * " + e.text;
    };
    std::string second = aligned(b);
    bool subtract = node.operation == Operation::kSubtract;
    if (second.starts_with('-')) {
      second.erase(0, 1);
      subtract = !subtract;
    }
    return {aligned(a) + (subtract ? " - " : " + ") + second, bits};
  }

  Expression Product(double factor, const Expression& a) const {
    // Parentheses keep a product of products in the graph's order.
    const bool compound = a.text.find(" * ") != std::string::npos || a.text.starts_with('-');
    const std::string operand = compound ? "(" + a.text + ")" : a.text;
    if (!integers_) return {FormatDecimal(factor) + " * " + operand};
    const auto [numerator, shift] = AsDyadic(factor).value_or(Dyadic{});
    const std::string times = numerator == 1    ? ""
                              : numerator == -1 ? "-"
                                                : std::to_string(numerator) + " * ";
    return {times + operand, a.fraction_bits + shift};
  }

  std::string Output(const Edge& edge) const {
    if (edge.node == kNoNode) return "0";
    const Expression value = edge.negated ? Product(-1, values_[edge.node]) : values_[edge.node];
    std::string text = value.text;
    if (text.starts_with("-1 * ")) text.erase(1, 4);
    if (value.fraction_bits > 0) text += " / " + PowerOfTwo(value.fraction_bits);
    if (!integers_) return text;
    return "(int32_t)" + (text.find(' ') == std::string::npos ? text : "(" + text + ")");
  }

  const Graph& graph_;
  bool integers_;
  std::vector<Expression> values_;
  int temporaries_ = 0;
  std::ostringstream out_;
};

// The widest signed inputs for which no step outgrows 64 bits, and no output 32.
int InputBits(const Graph& graph, double step_growth) {
  const double output_growth = std::log2(std::max(1.0, InfinityNorm(UnscaledMatrix(graph))));
  return static_cast<int>(std::min(31 - output_growth, 62 - step_growth));
}

void WriteCostAndScales(const Graph& graph, bool integers, std::ostream& out) {
  const Cost cost =
      CountOperations(graph, integers ? Multipliers::kSignedDigits : Multipliers::kKept);
  if (integers) {
    out << " * With every product spelt out: " << cost.additions << " additions and " << cost.shifts
        << " shifts.\n";
  } else {
    out << " * " << cost.multiplications + cost.shifts << " multiplications in all, and "
        << cost.additions << " additions.\n";
  }
  if (std::ranges::all_of(graph.scales, [](double scale) { return scale == 1; })) return;
  out << " * The normalised coefficients are:\n";
  for (size_t k = 0; k < graph.scales.size(); ++k) {
    out << " *   y[" << k << "] * " << FormatDecimal(graph.scales[k]) << '\n';
  }
}

}  // namespace

std::string EmitC(const Graph& graph, const std::string& function, const std::string& title,
                  bool prefer_integers) {
  const auto dyadic = [](const Node& node) { return AsDyadic(node.factor).has_value(); };
  const bool integers =
      prefer_integers && std::ranges::all_of(graph.nodes, dyadic) && MapsIntegersToIntegers(graph);
  Emitter emitter(graph, integers);
  const std::string body = emitter.Body();

  std::ostringstream out;
  out << "/* " << title << "\n";
  WriteCostAndScales(graph, integers, out);
  if (integers) {
    out << " * Inputs may have " << InputBits(graph, emitter.GrowthBits())
        << " bits with their sign. >> must extend the sign, as it does in GCC and Clang.\n";
  } else if (HasRounding(graph)) {
    out << " * Inputs are whole numbers. Compile with -ffp-contract=off to round alike "
           "everywhere.\n";
  }
  out << " * x and y may be the same array.\n */\n";
  if (integers || HasRounding(graph)) {
    out << "#include <" << (integers ? "stdint" : "math") << ".h>\n\n";
  }
  const char* type = integers ? "int32_t" : "double";
  out << "void " << function << "(const " << type << " x[" << graph.inputs << "], " << type << " y["
      << graph.outputs.size() << "]) {\n"
      << body << "}\n";
  return out.str();
}

}  // namespace cosette::transform
