// CLI11 is given the options of one subcommand and nothing else. Subcommands and operands are taken
// here, since it would split a file named "[a,b]", refuse a global option after the subcommand, and
// refuse "--" after the first file.
#include "apps/command_line.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "apps/help.h"
#include "apps/log.h"

namespace cosette::cli {
namespace {

// "-" is a pipe, and "-3" a number.
bool LooksLikeOption(const std::string& word) {
  return word.size() > 1 && word[0] == '-' && word[1] != '.' && (word[1] < '0' || word[1] > '9');
}

bool TakesValue(const Command& program, const std::string& word) {
  return std::ranges::any_of(program.options, [&](const Option& option) {
    return !option.value_name.empty() && std::ranges::count(NamesOf(option), word) > 0;
  });
}

struct ChosenCommand {
  const Command* command = nullptr;
  std::string full_name;
};

// Removes the names of subcommands from the arguments.
Status SelectCommand(const Command& program, std::vector<std::string>& arguments,
                     ChosenCommand& chosen) {
  chosen = {&program, program.name};
  for (size_t i = 0; i < arguments.size() && !chosen.command->subcommands.empty();) {
    const std::string word = arguments[i];
    if (word == "help") arguments[i] = "--help";
    if (LooksLikeOption(arguments[i])) {
      i += TakesValue(program, word) ? 2 : 1;
      continue;
    }
    const std::vector<Command>& known = chosen.command->subcommands;
    const auto found = std::ranges::find(known, word, &Command::name);
    if (found == known.end()) return InvalidArgument("unknown command '" + word + "'");
    chosen = {&*found, chosen.full_name + " " + word};
    arguments.erase(arguments.begin() + static_cast<ptrdiff_t>(i));
  }
  return {};
}

Status Apply(const Option& option, const std::vector<std::string>& values) {
  const std::string name = NamesOf(option).back();
  if (option.value_name.empty()) return values.empty() ? Status() : option.parse("");
  if (values.size() > 1 && !option.repeatable) return InvalidArgument(name + " is given twice");
  for (const std::string& value : values) {
    if (value.empty() || LooksLikeOption(value)) return InvalidArgument(name + " needs a value");
    const bool allowed = option.choices.empty() || std::ranges::count(option.choices, value) > 0;
    const Status status =
        allowed ? option.parse(value) : InvalidArgument("one of " + Join(option.choices, ", "));
    if (status.ok()) continue;
    std::string message = name;
    message.append(": expected ").append(status.message()).append(", not '").append(value);
    return InvalidArgument(message + "'");
  }
  return {};
}

// Returns the words that are left.
Result<std::vector<std::string>> ParseOptions(const std::vector<const Option*>& options,
                                              std::vector<std::string> arguments) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  std::vector<CLI::Option*> parsed;
  for (const Option* option : options) {
    CLI::Option* added = option->value_name.empty()
                             ? app.add_flag(option->names)->disable_flag_override()
                             : app.add_option(option->names)->type_name(option->value_name);
    parsed.push_back(added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll));
  }
  try {
    std::ranges::reverse(arguments);
    app.parse(arguments);
  } catch (const CLI::ParseError& error) {
    return InvalidArgument(error.what());
  }
  std::vector<std::string> rest = app.remaining();
  const auto unknown = std::ranges::find_if(rest, LooksLikeOption);
  if (unknown != rest.end()) return InvalidArgument("unknown option " + *unknown);
  for (size_t i = 0; i < options.size(); ++i) COSETTE_TRY(Apply(*options[i], parsed[i]->results()));
  return rest;
}

Status Parse(const Command& program, const Command& command, std::vector<std::string> arguments,
             const std::vector<std::string>& after_dashes) {
  if (!command.run) {
    std::vector<std::string> names;
    for (const Command& subcommand : command.subcommands) names.push_back(subcommand.name);
    return InvalidArgument("expected a command: " + Join(names, ", "));
  }
  std::vector<const Option*> options;
  for (const Command* owner : {&program, &command}) {
    for (const Option& option : owner->options) options.push_back(&option);
  }
  COSETTE_ASSIGN(std::vector<std::string> operands, ParseOptions(options, std::move(arguments)));
  operands.insert(operands.end(), after_dashes.begin(), after_dashes.end());
  if (operands.size() < command.least_operands) {
    return InvalidArgument("expected " + command.operand_name);
  }
  if (operands.size() > command.most_operands) {
    return InvalidArgument("unexpected argument '" + operands[command.most_operands] + "'");
  }
  if (command.operands != nullptr) *command.operands = std::move(operands);
  return {};
}

}  // namespace

int RunCommandLine(const Command& program, const GlobalOptions& globals,
                   std::vector<std::string> arguments) {
  const auto dashes = std::ranges::find(arguments, "--");
  const std::vector<std::string> after_dashes(dashes + (dashes == arguments.end() ? 0 : 1),
                                              arguments.end());
  arguments.erase(dashes, arguments.end());

  ChosenCommand chosen;
  Status status = SelectCommand(program, arguments, chosen);
  const auto given = [&](const char* flag) { return std::ranges::count(arguments, flag) > 0; };
  if (status.ok() && (given("-h") || given("--help"))) {
    Print(HelpText(program, *chosen.command, chosen.full_name, given("--help")));
    return kExitSuccess;
  }
  if (status.ok() && given("--version")) {
    Print("cosette " COSETTE_VERSION "\n");
    return kExitSuccess;
  }
  if (status.ok()) status = Parse(program, *chosen.command, std::move(arguments), after_dashes);
  if (!status.ok()) return UsageError(status.message() + " (see " + chosen.full_name + " -h)");
  SetVerbosity(globals.quiet, globals.verbose);
  return chosen.command->run(globals);
}

}  // namespace cosette::cli
