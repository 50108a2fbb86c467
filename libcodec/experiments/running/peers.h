// The other codecs that Cosette knows how to run.
#pragma once

#include "libcodec/experiments/running/recipe.h"

namespace cosette::experiments {

struct Peer {
  std::string name;
  std::string package;  // Debian's; empty for a user's own codec
  // The first line that this prints with `version_hint` in it is recorded.
  std::vector<std::string> version_command;
  std::string version_hint;
  // The first that fits a setting and a file is used.
  std::vector<Recipe> recipes;
};

std::vector<Peer> KnownPeers();

}  // namespace cosette::experiments
