#include "apps/manual.h"

#include "apps/help.h"
#include "apps/log.h"

namespace cosette::cli {
namespace {

// `path` is such as "cosette transform list".
using Visitor = std::function<void(const Command& command, const std::string& path)>;

void Visit(const Command& command, const std::string& path, const Visitor& visitor) {
  visitor(command, path);
  for (const Command& subcommand : command.subcommands) {
    Visit(subcommand, path + " " + subcommand.name, visitor);
  }
}

std::string Replaced(std::string text, char from, std::string_view to) {
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, 1, to);
  }
  return text;
}

// A line of text, safe even if it starts with a dot.
std::string Roff(const std::string& text) {
  const std::string plain =
      Replaced(Replaced(Replaced(text, '\\', "\\e"), '-', "\\-"), '\'', "\\(aq");
  return "\\&" + Replaced(plain, '\n', "\n.br\n\\&") + "\n";
}

std::string RoffOptions(const Command& command) {
  std::string text;
  for (const Option& option : command.options) {
    text += ".TP\n.B " + Roff(Synopsis(option)) + Roff(Explanation(option));
  }
  if (!command.examples.empty()) text += ".PP\n.nf\n";
  for (const std::string& example : command.examples) text += Roff("$ " + example);
  return command.examples.empty() ? text : text + ".fi\n";
}

std::string ManPage(const Command& program) {
  std::string page = ".TH COSETTE 1 \"\" \"Cosette " COSETTE_VERSION "\" \"User Commands\"\n";
  page += ".SH NAME\ncosette \\- " + program.summary + "\n.SH SYNOPSIS\n.B cosette\n" +
          Roff(Usage(program)) + ".SH DESCRIPTION\n" + Roff(program.description) +
          ".SH OPTIONS OF EVERY COMMAND\n" + RoffOptions(program) + ".SH COMMANDS\n";
  Visit(program, program.name, [&](const Command& command, const std::string& path) {
    if (!command.run) return;
    page += ".SS " + Roff(path + " " + Usage(command)) + Roff(command.summary + ".") +
            Roff(command.description) + RoffOptions(command);
  });
  return page;
}

// Shell `case` branches for the three things that every shell's script needs to know.
struct CompletionTables {
  std::string commands;  // by the command so far: the words that may follow
  std::string options;   // by the command so far
  std::string choices;   // by the command so far and the previous word
};

CompletionTables MakeTables(const Command& program) {
  CompletionTables tables;
  const auto branch = [](const std::string& pattern, const std::vector<std::string>& words) {
    return words.empty() ? "" : "    " + pattern + ") echo '" + Join(words, " ") + "' ;;\n";
  };
  Visit(program, program.name, [&](const Command& command, const std::string& path) {
    const bool global = &command == &program;
    std::vector<std::string> names;
    for (const Command& subcommand : command.subcommands) names.push_back(subcommand.name);
    tables.commands += branch("'" + path + "'", names);
    names = {"--help"};
    for (const Option& option : command.options) {
      for (const std::string& name : NamesOf(option)) {
        names.push_back(name);
        const std::string owner = global ? "*'" : "'" + path;
        tables.choices += branch(Join({owner, name + "'"}, " "), option.choices);
      }
    }
    if (!global) names.erase(names.begin());
    tables.options += branch("'" + path + "'", names);
  });
  return tables;
}

// Defines _cosette_words, which prints the candidates, if any, for the last of the words after
// "cosette". Bash and zsh both run it.
std::string WordsFunction(const Command& program) {
  const CompletionTables tables = MakeTables(program);
  const auto function = [](const std::string& name, const std::string& branches) {
    return "_cosette_" + name + "() {\n  case $1 in\n" + branches + "  esac\n}\n";
  };
  return function("commands", tables.commands) + function("options", tables.options) +
         function("choices", tables.choices) + R"(_cosette_words() {
  local command=cosette previous=''
  while [ $# -gt 1 ]; do
    case " $(_cosette_commands "$command") " in *" ${1:-?} "*) command="$command $1" ;; esac
    previous=$1
    shift
  done
  case $1 in
    -*) _cosette_options cosette; [ "$command" = cosette ] || _cosette_options "$command" ;;
    *) _cosette_choices "$command $previous" | grep . || _cosette_commands "$command" ;;
  esac
}
)";
}

std::string BashCompletions(const Command& program) {
  return WordsFunction(program) + R"script(_cosette() {
  local words
  words=$(_cosette_words "${COMP_WORDS[@]:1:COMP_CWORD}")
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "${COMP_WORDS[COMP_CWORD]}")
}
complete -o default -F _cosette cosette
)script";
}

std::string ZshCompletions(const Command& program) {
  return "#compdef cosette\n" + WordsFunction(program) + R"script(local -a candidates
candidates=($(_cosette_words "${(@)words[2,CURRENT]}"))
if (( $#candidates )); then compadd -a candidates; else _files; fi
)script";
}

}  // namespace

Command ManualCommand(const Command& program) {
  Command manual;
  manual.name = "manual";
  manual.summary = "Print the man page or shell completions";
  const auto add = [&](const char* name, const char* summary, std::string (*make)(const Command&)) {
    Command& command = manual.subcommands.emplace_back();
    command.name = name;
    command.summary = summary;
    command.run = [&program, make](const GlobalOptions&) {
      Print(make(program));
      return kExitSuccess;
    };
  };
  add("man", "Print the man page", ManPage);
  add("bash", "Print completions for bash", BashCompletions);
  add("zsh", "Print completions for zsh", ZshCompletions);
  return manual;
}

}  // namespace cosette::cli
