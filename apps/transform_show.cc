#include <cmath>
#include <nlohmann/json.hpp>

#include "apps/log.h"
#include "apps/output.h"
#include "apps/transform_selection.h"
#include "libtransform/analysis/cost.h"
#include "libtransform/analysis/error_bounds.h"
#include "libtransform/analysis/figures.h"
#include "libtransform/export/drawing.h"
#include "libtransform/graph/derive.h"
#include "libtransform/math/dyadic.h"

namespace cosette::cli {
namespace {

using namespace cosette::transform;
using Json = nlohmann::ordered_json;

struct ShowArguments {
  Selection selection;
  std::optional<double> rho;
  std::string multipliers;
  std::string svg;
  std::string dot;
  bool json = false;
};

std::string Fixed(double value) {
  constexpr int kDecimals = 6;
  return Decimal(std::abs(value) < 5e-7 ? 0 : value, kDecimals);
}

std::string Scientific(double value) {
  std::array<char, 32> text;
  std::snprintf(text.data(), text.size(), "%.6e", value);
  return value == 0 ? "0" : text.data();
}

// Each fact goes to both forms of the report, so that they agree.
struct FactSheet {
  Json fields = Json::object();
  std::string text;

  template <typename Value>
  void Add(const std::string& key, const Value& value, const std::string& shown) {
    constexpr size_t kKeyWidth = 23;
    fields[key] = value;
    text += key + std::string(kKeyWidth - key.size(), ' ') + shown + "\n";
  }

  void AddCount(const std::string& key, int64_t count) { Add(key, count, std::to_string(count)); }

  // An infinite figure, of a singular matrix, is null in JSON.
  void AddFigure(const std::string& key, double value, const std::string& unit) {
    const std::string shown = Decimal(std::abs(value) < 5e-6 ? 0 : value, 5);
    Add(key, value, std::isfinite(value) ? shown + unit : "undefined");
  }

  void AddMatrix(const std::string& key, const Matrix& matrix, std::string (*format)(double)) {
    std::vector<std::string> cells;
    size_t width = 0;
    for (size_t row = 0; row < matrix.rows(); ++row) {
      fields[key].push_back(matrix.Row(row));
      for (const double value : matrix.Row(row)) {
        width = std::max(width, cells.emplace_back(format(value)).size());
      }
    }
    text += "\n" + key + "\n";
    for (size_t i = 0; i < cells.size(); ++i) {
      text += std::string(width + 2 - cells[i].size(), ' ') + cells[i];
      if ((i + 1) % matrix.columns() == 0) text += "\n";
    }
  }
};

void AddFigures(const Selection& selection, const Graph& whole, double rho, FactSheet& report) {
  const size_t size = selection.Size();
  const Matrix matrix = ScaledMatrix(whole);
  const Matrix covariance =
      IsTwoDimensional(selection.name)
          ? Kronecker(MarkovCovariance(size, rho), MarkovCovariance(size, rho))
          : MarkovCovariance(whole.inputs, rho);
  // Below this, the error is the rounding of doubles.
  constexpr double kExact = 1e-20;
  double mse = MeanSquaredError(matrix, ReferenceMatrix(selection.name, size), covariance);
  if (mse < kExact) mse = 0;
  report.Add("rho", rho, FormatDecimal(rho));
  report.Add("mse", mse, Scientific(mse));
  report.AddFigure("coding_gain", CodingGain(matrix, covariance), " dB");
  report.AddFigure("coding_gain_book", BookCodingGain(matrix, covariance), " dB");
  report.AddFigure("efficiency", Efficiency(matrix, covariance), " %");
  const double log2_det = matrix.rows() != matrix.columns() ? std::nan("")
                          : selection.IsInteger()           ? Log2Determinant(UnscaledMatrix(whole))
                                                            : Log2Determinant(matrix);
  // Adding zero turns -0 into 0.
  report.AddFigure("log2_det", std::isfinite(log2_det) ? Snapped(log2_det) + 0.0 : log2_det, "");
}

void AddCost(const ShowArguments& arguments, const Graph& graph, FactSheet& report) {
  Multipliers multipliers =
      arguments.selection.IsInteger() ? Multipliers::kSignedDigits : Multipliers::kKept;
  if (arguments.multipliers == "signed") multipliers = Multipliers::kSignedDigits;
  if (arguments.multipliers == "binary") multipliers = Multipliers::kBinaryDigits;
  if (arguments.multipliers == "kept") multipliers = Multipliers::kKept;
  const Cost cost = CountOperations(graph, multipliers);
  report.AddCount("multiplications", cost.multiplications);
  report.AddCount("additions", cost.additions);
  report.AddCount("shifts", cost.shifts);
  report.AddCount("roundings", cost.roundings);
}

void AddErrorBounds(const Selection& selection, FactSheet& report) {
  const std::string_view name = selection.name.entry->name;
  if (!name.starts_with("intdct-") && !name.starts_with("intdct4-")) return;
  const auto bounds_of = name.starts_with("intdct4") ? LiftedDct4Bounds : LiftedDct2Bounds;
  const ErrorBounds bounds =
      bounds_of(selection.Size(), name.ends_with('a') ? LiftedAlgorithm::kA : LiftedAlgorithm::kB);
  report.AddFigure("error_bound_euclidean", bounds.euclidean, "");
  report.AddFigure("error_bound_maximum", bounds.maximum, "");
}

FactSheet Describe(const ShowArguments& arguments, const Graph& whole, const Graph& pruned) {
  const Selection& selection = arguments.selection;
  FactSheet report;
  const auto add_text = [&](const char* key, const std::string& text) {
    report.Add(key, text, text);
  };
  add_text("name", selection.name.canonical);
  add_text("summary", std::string(selection.name.entry->summary));
  add_text("reference", ReferenceName(selection.name));
  report.AddCount("size", static_cast<int64_t>(selection.Size()));
  report.AddCount("outputs", std::ssize(pruned.outputs));
  AddFigures(selection, whole, arguments.rho.value_or(kDefaultRho), report);
  AddCost(arguments, pruned, report);
  AddErrorBounds(selection, report);
  report.AddMatrix("matrix", ScaledMatrix(pruned), Fixed);
  if (selection.IsInteger()) {
    report.AddMatrix("unscaled_matrix", UnscaledMatrix(pruned), [](double value) {
      return AsDyadic(value) ? FormatFraction(value) : Fixed(value);
    });
  }
  report.fields["scales"] = pruned.scales;
  report.text += "\nscales\n";
  for (const double scale : pruned.scales) report.text += "  " + Fixed(scale);
  report.text += "\n";
  return report;
}

Status Save(const std::string& path, const std::string& text, const GlobalOptions& globals) {
  return WriteFile(path, {reinterpret_cast<const uint8_t*>(text.data()), text.size()},
                   FileOptions(globals));
}

Status Show(ShowArguments& arguments, const GlobalOptions& globals) {
  Selection& selection = arguments.selection;
  if (selection.operands[0] == "klt" && arguments.rho) {
    selection.operands[0] += ":" + FormatDecimal(*arguments.rho);
  }
  COSETTE_TRY(selection.Parse());
  const int piped = (arguments.svg == "-" ? 1 : 0) + (arguments.dot == "-" ? 1 : 0);
  if (piped + (arguments.json ? 1 : 0) > 1) {
    return InvalidArgument("only one of --json, --svg and --dot can go to standard output");
  }
  COSETTE_ASSIGN(const Graph whole, selection.Whole(selection.Size()));
  COSETTE_ASSIGN(const std::vector<size_t> kept, selection.Kept(selection.Size()));
  const Graph pruned = PruneOutputs(whole, kept);
  if (!arguments.svg.empty()) {
    COSETTE_TRY(Save(arguments.svg, DrawSvg(pruned, selection.Title()), globals));
  }
  if (!arguments.dot.empty()) {
    COSETTE_TRY(Save(arguments.dot, DrawDot(pruned, selection.Title()), globals));
  }
  if (piped > 0) return {};
  const FactSheet report = Describe(arguments, whole, pruned);
  Print(arguments.json ? report.fields.dump(2) + "\n" : report.text);
  return {};
}

}  // namespace

Command TransformShowCommand() {
  const auto arguments = std::make_shared<ShowArguments>();
  Command command;
  command.name = "show";
  command.summary = "Print a transform's matrix, figures of merit and cost, or draw its graph";
  command.description =
      "The figures of merit are those of the whole transform for a Markov-1 source. The matrix, "
      "the "
      "cost and the drawing are those of the kept outputs. Signs and output scales cost nothing.";
  command.examples = {"cosette transform show bindct-c --svg bindct.svg",
                      "cosette transform show lambda --size 64 --keep 8 --json"};
  arguments->selection.Declare(command);
  arguments->selection.DeclareOutputs(command);
  AddRhoOption(command, arguments->rho);
  command.Flag("--json", "Print a JSON object", arguments->json);
  command.Value("--svg", "FILE", "Draw the graph; - prints only the drawing", Text(arguments->svg));
  command.Value("--dot", "FILE", "The same for Graphviz", Text(arguments->dot));
  command
      .Value("--multipliers", "HOW",
             "Count dyadic constants in signed or binary digits, or as multiplications (default: "
             "signed for integer transforms, else kept)",
             Text(arguments->multipliers))
      .choices = {"signed", "binary", "kept"};
  command.run = [arguments](const GlobalOptions& globals) {
    return ExitStatusOf(Show(*arguments, globals));
  };
  return command;
}

}  // namespace cosette::cli
