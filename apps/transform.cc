// `cosette transform`, and its three short subcommands.
#include <cctype>
#include <nlohmann/json.hpp>

#include "apps/commands.h"
#include "apps/log.h"
#include "apps/transform_selection.h"
#include "cosette/transform.h"
#include "libtransform/analysis/design.h"
#include "libtransform/analysis/figures.h"
#include "libtransform/export/c_source.h"

namespace cosette::cli {
namespace {

using namespace cosette::transform;
using Json = nlohmann::ordered_json;

// What `encode --transform` can do with the entry, on 8-bit colour.
std::string Coding(const Entry& entry) {
  constexpr int kChromaBits = 9;
  const auto accepts = [&](Use use) {
    return BlockTransform::Create(entry.name, BlockTransform::kSize, use, kChromaBits).ok();
  };
  return accepts(Use::kLossless) ? "lossless" : accepts(Use::kLossy) ? "lossy" : "no";
}

std::string ListLine(const std::array<std::string, 4>& cells) {
  constexpr std::array<size_t, 4> kWidths = {18, 20, 10, 0};
  std::string line;
  for (size_t i = 0; i < cells.size(); ++i) {
    line += cells[i] + std::string(std::max(kWidths[i], cells[i].size()) - cells[i].size(), ' ');
  }
  return line + "\n";
}

void List(bool as_json) {
  constexpr std::array<const char*, 3> kFamilies = {"real", "fast", "integer"};
  Json entries = Json::array();
  std::string text = ListLine({"NAME", "GRAPH SIZES", "ENCODE", "WHAT IT IS"});
  Family family = Family::kReal;
  for (const Entry& entry : Catalogue()) {
    const std::string name(entry.name);
    const std::string sizes(DescribeSizes(entry.sizes));
    const std::string coding = Coding(entry);
    entries.push_back({{"name", name},
                       {"family", kFamilies[static_cast<size_t>(entry.family)]},
                       {"sizes", sizes},
                       {"encode", coding},
                       {"parameters", entry.defaults},
                       {"summary", entry.summary}});
    if (std::exchange(family, entry.family) != entry.family) text += "\n";
    text += ListLine({name, sizes, coding, std::string(entry.summary)});
    if (entry.defaults.empty()) continue;
    text += ListLine({"", "", "", "= " + name + ":" + std::string(entry.defaults)});
  }
  Print(as_json ? entries.dump(2) + "\n" : text);
}

Command ListCommand() {
  const auto as_json = std::make_shared<bool>(false);
  Command command;
  command.name = "list";
  command.summary = "List the transforms";
  command.description =
      "The real transforms come first, then their fast algorithms, then the integer transforms. A "
      "family shows the parameters that its bare name stands for. ENCODE tells whether `encode "
      "--transform` takes the name for lossless and lossy coding, for lossy only, or not at all. "
      "Numbers in brackets are equations of Britanak, Yip and Rao, Discrete Cosine and Sine "
      "Transforms.";
  command.Flag("--json", "Print a JSON array", *as_json);
  command.run = [as_json](const GlobalOptions&) {
    List(*as_json);
    return kExitSuccess;
  };
  return command;
}

Status Emit(Selection& selection) {
  COSETTE_TRY(selection.Parse());
  COSETTE_ASSIGN(const Graph graph, selection.Runnable(selection.Size()));
  std::string function(selection.name.entry->name);
  for (char& c : function) c = std::isalnum(c) != 0 ? c : '_';
  function += "_" + std::to_string(selection.Size());
  if (selection.keep) function += "_keep" + std::to_string(*selection.keep);
  if (selection.inverse) function += "_inverse";
  Print(EmitC(graph, function, selection.Title(), selection.IsInteger()));
  return {};
}

Command EmitCommand() {
  const auto selection = std::make_shared<Selection>();
  Command command;
  command.name = "emit";
  command.summary = "Print a transform as a C function";
  command.description =
      "The function is plain C99 and computes what `apply` does. Steps that the kept outputs do "
      "not "
      "need are left out.";
  command.examples = {"cosette transform emit bindct-c --keep 4 > bindct.c"};
  selection->Declare(command);
  selection->DeclareOutputs(command);
  selection->DeclareUse(command);
  command.run = [selection](const GlobalOptions&) { return ExitStatusOf(Emit(*selection)); };
  return command;
}

struct DesignArguments {
  std::optional<int> additions;
  std::optional<double> rho;
  bool json = false;
};

Status PrintDesign(const DesignArguments& arguments) {
  if (!arguments.additions) return InvalidArgument("expected --adds N, such as --adds 40");
  COSETTE_ASSIGN(const Design design,
                 DesignTransform(*arguments.additions, arguments.rho.value_or(kDefaultRho)));
  if (arguments.json) {
    const Json fields = {{"name", design.name},
                         {"coding_gain", design.coding_gain},
                         {"additions", design.cost.additions},
                         {"shifts", design.cost.shifts}};
    Print(fields.dump(2) + "\n");
    return {};
  }
  Print(design.name + "\n");
  LogInfo("coding gain " + Decimal(design.coding_gain, 5) + " dB, " +
          std::to_string(design.cost.additions) + " additions, " +
          std::to_string(design.cost.shifts) + " shifts");
  return {};
}

Command DesignCommand() {
  constexpr int kMostAdditions = 1000;
  const auto arguments = std::make_shared<DesignArguments>();
  Command command;
  command.name = "design";
  command.summary = "Find the best multiplierless 8-point DCT for a number of additions";
  command.description =
      "Searches dyadic multipliers of the BinDCTs and the IntDCT for the highest coding gain, and "
      "prints a name that the other commands accept.";
  command.examples = {"cosette encode a.png --transform $(cosette transform design --adds 40)"};
  command.Value("--adds", "N", "The most additions to spend",
                Integer(arguments->additions, 1, kMostAdditions));
  AddRhoOption(command, arguments->rho);
  command.Flag("--json", "Print a JSON object with the name, gain and cost", arguments->json);
  command.run = [arguments](const GlobalOptions&) { return ExitStatusOf(PrintDesign(*arguments)); };
  return command;
}

}  // namespace

Command TransformCommand() {
  Command command;
  command.name = "transform";
  command.summary = "List, inspect, run, export and design transforms";
  command.subcommands = {ListCommand(), TransformShowCommand(), TransformApplyCommand(),
                         EmitCommand(), DesignCommand()};
  return command;
}

}  // namespace cosette::cli
