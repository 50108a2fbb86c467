// The codecs of an experiment. Cosette is run as a process like the rest, so that times compare.
#pragma once

#include <mutex>

#include "libcodec/experiments/running/peers.h"

namespace cosette::experiments {

class Toolbox {
 public:
  // `program` is the cosette executable, with any options that every run of it should get.
  explicit Toolbox(std::vector<std::string> program);

  Status AddCodec(const std::string& name, std::string_view encode, std::string_view decode);

  // "jxl" or "jxl:3" as a setting without a goal; the number is the tool's own effort.
  Result<Setting> ParsePeer(const std::string& text) const;

  // Absent if the codec cannot code such a file in such a way.
  std::optional<Recipe> RecipeFor(const Setting& setting, const Shape& shape) const;

  bool TakesBitrate(const std::string& codec) const;

  // Names the program that is missing, and its package.
  Status CheckInstalled(const std::string& codec) const;
  // Asks the tool, once.
  std::string Version(const std::string& codec) const;

 private:
  const Peer* Find(const std::string& name) const;
  std::optional<Recipe> OwnRecipe(const Setting& setting, const Shape& shape) const;

  std::vector<std::string> program_;
  std::vector<Peer> peers_;
  mutable std::mutex mutex_;
  mutable std::vector<std::pair<std::string, std::string>> versions_;
};

}  // namespace cosette::experiments
