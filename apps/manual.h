// The man page and the shell completions, made from the commands' declarations.
#pragma once

#include "apps/command.h"

namespace cosette::cli {

// `program` must outlive the command.
Command ManualCommand(const Command& program);

}  // namespace cosette::cli
