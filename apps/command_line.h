// Parses the command line and runs the subcommand that it names.
#pragma once

#include "apps/command.h"

namespace cosette::cli {

// The options of `program` are global, and store into `globals`. Returns the exit status.
int RunCommandLine(const Command& program, const GlobalOptions& globals,
                   std::vector<std::string> arguments);

}  // namespace cosette::cli
