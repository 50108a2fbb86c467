// The text of -h and --help.
#pragma once

#include "apps/command.h"

namespace cosette::cli {

std::string Join(const std::vector<std::string>& words, std::string_view separator);
// Such as {"-q", "--quality"}.
std::vector<std::string> NamesOf(const Option& option);
// Such as "-q, --quality Q".
std::string Synopsis(const Option& option);
// The help, with the choices.
std::string Explanation(const Option& option);
// What follows a command's name in its usage line.
std::string Usage(const Command& command);

// `full` adds the description and the options for experts.
std::string HelpText(const Command& program, const Command& command, const std::string& full_name,
                     bool full);

}  // namespace cosette::cli
