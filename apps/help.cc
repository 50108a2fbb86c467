#include "apps/help.h"

#include <algorithm>
#include <utility>

namespace cosette::cli {
namespace {

constexpr size_t kLineWidth = 80;
constexpr size_t kOptionColumn = 26;
constexpr size_t kCommandColumn = 14;

// `text` wrapped in a column that starts at `indent`, after `label`.
std::string Wrapped(const std::string& label, size_t indent, std::string_view text) {
  std::string lines;
  std::string line = label;
  const auto end_line = [&] { lines += std::exchange(line, "") + "\n"; };
  if (!label.empty() && label.size() + 2 > indent) end_line();
  for (const std::string& paragraph : SplitAt(text, '\n')) {
    for (const std::string& word : SplitAt(paragraph, ' ')) {
      if (line.size() > indent && line.size() + 1 + word.size() > kLineWidth) end_line();
      line.resize(line.size() > indent ? line.size() + 1 : indent, ' ');
      line += word;
    }
    end_line();
  }
  return lines;
}

std::string OptionList(const char* title, const std::vector<Option>& options, bool full) {
  std::string list;
  for (const Option& option : options) {
    if (option.expert && !full) continue;
    list += Wrapped("  " + Synopsis(option), kOptionColumn, Explanation(option));
  }
  return list.empty() ? list : title + list;
}

}  // namespace

std::string Join(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) text.append(text.empty() ? "" : separator).append(word);
  return text;
}

std::vector<std::string> NamesOf(const Option& option) { return SplitAt(option.names, ','); }

std::string Synopsis(const Option& option) {
  return Join(NamesOf(option), ", ") + (option.value_name.empty() ? "" : " " + option.value_name);
}

std::string Explanation(const Option& option) {
  return option.choices.empty() ? option.help
                                : option.help + " [" + Join(option.choices, ", ") + "]";
}

std::string Usage(const Command& command) {
  if (!command.run) return "COMMAND [OPTIONS]";
  return command.operand_name.empty() ? "[OPTIONS]" : command.operand_name + " [OPTIONS]";
}

std::string HelpText(const Command& program, const Command& command, const std::string& full_name,
                     bool full) {
  std::string text = Wrapped("", 0, command.summary + ".");
  text += "\nUsage: " + full_name + " " + Usage(command) + "\n";
  if (full && !command.description.empty()) text += "\n" + Wrapped("", 0, command.description);
  if (!command.subcommands.empty()) text += "\nCommands:\n";
  for (const Command& subcommand : command.subcommands) {
    text += Wrapped("  " + subcommand.name, kCommandColumn, subcommand.summary);
  }
  if (&command != &program) text += OptionList("\nOptions:\n", command.options, full);
  text += OptionList("\nOptions of every command:\n", program.options, full);
  text += Wrapped("  -h, --help", kOptionColumn, "Print short or full help");
  if (&command == &program) text += Wrapped("  --version", kOptionColumn, "Print the version");
  if (!command.examples.empty()) text += "\nExamples:\n  " + Join(command.examples, "\n  ") + "\n";
  return text;
}

}  // namespace cosette::cli
