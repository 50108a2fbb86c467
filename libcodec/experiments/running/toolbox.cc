#include "libcodec/experiments/running/toolbox.h"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "cosette/transform.h"
#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

using Words = std::vector<std::string>;

constexpr double kVersionSeconds = 10;

bool CanBeLossless(const Setting& setting, const Shape& shape) {
  if (setting.keep < kAllKept) return false;
  if (shape.kind == MediaKind::kAudio || setting.transform == kAutomatic) return true;
  return transform::BlockTransform::Create(setting.transform, kAllKept, transform::Use::kLossless,
                                           std::bit_width(shape.pixels.max_value) + 1)
      .ok();
}

Words OwnOptions(const Setting& setting) {
  Words options;
  const auto add = [&](const std::string& option, const std::string& value) {
    if (!value.empty()) options.push_back(option + "=" + value);
  };
  if (setting.transform != kAutomatic) add("--transform", setting.transform);
  if (!setting.lossless()) add("--quality", setting.quality);
  add("--keep", NumberText(setting.keep));
  add("--bitrate", NumberText(setting.bitrate));
  add("--effort", NumberText(setting.effort));
  add("--tune", setting.tune);
  return options;
}

std::string AskVersion(const Peer& peer) {
  if (peer.version_command.empty()) return {};
  // Several tools print their version and then exit with an error.
  const ProcessOutcome outcome = RunProcess({peer.version_command, {}, {}}, {kVersionSeconds});
  for (const std::string& line : Split(outcome.printed, "\r\n")) {
    if (line.find(peer.version_hint) == std::string::npos) continue;
    return EscapeBytes(Trim(line));
  }
  return {};
}

}  // namespace

Toolbox::Toolbox(Words program) : program_(std::move(program)), peers_(KnownPeers()) {
  peers_.push_back({std::string(kOwnCodec), {}, {program_[0], "--version"}, ".", {}});
}

const Peer* Toolbox::Find(const std::string& name) const {
  const auto found = std::ranges::find(peers_, name, &Peer::name);
  return found == peers_.end() ? nullptr : &*found;
}

Status Toolbox::AddCodec(const std::string& name, std::string_view encode,
                         std::string_view decode) {
  const auto plain = [](uint8_t c) { return std::isalnum(c) || c == '-' || c == '_' || c == '.'; };
  if (name.empty() || !std::isalpha(static_cast<uint8_t>(name[0])) ||
      !std::ranges::all_of(name, plain)) {
    return InvalidArgument("bad codec name \"" + name +
                           "\"; expected a letter, then letters, digits, '-', '_' or '.'");
  }
  if (Find(name) != nullptr) return InvalidArgument("there is a codec named " + name + " already");
  COSETTE_ASSIGN(Recipe recipe, Recipe::Parse(name, encode, decode));
  constexpr EffortRange kOwnEfforts{0, 5, 100};
  if (recipe.encode.Find("effort")) recipe.effort = kOwnEfforts;
  peers_.push_back({name, {}, {}, {}, {std::move(recipe)}});
  return {};
}

Result<Setting> Toolbox::ParsePeer(const std::string& text) const {
  const size_t colon = text.find(':');
  Setting setting;
  setting.codec = text.substr(0, colon);
  const Peer* peer = Find(setting.codec);
  if (peer == nullptr || peer->recipes.empty()) {
    Words names;
    for (const Peer& known : peers_) {
      if (!known.recipes.empty()) names.push_back(known.name);
    }
    return InvalidArgument("unknown peer \"" + setting.codec + "\"; expected " + Join(names, ", "));
  }
  if (colon == std::string::npos) return setting;

  const auto highest = [](const Recipe& recipe) {
    return recipe.effort ? recipe.effort->highest : 0;
  };
  const std::optional<EffortRange> range = std::ranges::max(peer->recipes, {}, highest).effort;
  if (!range) return InvalidArgument("peer " + text + ": " + peer->name + " has no effort to set");
  setting.effort = ParseNumber(text.substr(colon + 1));
  if (!setting.effort || *setting.effort != std::round(*setting.effort) ||
      *setting.effort < range->lowest || *setting.effort > range->highest) {
    return InvalidArgument("peer " + text + ": expected an effort from " +
                           NumberText(range->lowest) + " to " + NumberText(range->highest));
  }
  return setting;
}

std::optional<Recipe> Toolbox::OwnRecipe(const Setting& setting, const Shape& shape) const {
  if (setting.bitrate && shape.kind == MediaKind::kImage) return std::nullopt;
  if (setting.lossless() && !CanBeLossless(setting, shape)) return std::nullopt;
  const auto command = [&](const char* verb, const char* output, const Words& options) {
    Words words = {program_[0], verb, "-j", "1", "--quiet", "{input}", "-o", output};
    words.insert(words.end(), program_.begin() + 1, program_.end());
    words.insert(words.end(), options.begin(), options.end());
    return CommandTemplate({words, {}, {}});
  };
  return Recipe{setting.codec,
                command("encode", "{output.cos}", OwnOptions(setting)),
                command("decode", "{output}", {}),
                {}};
}

std::optional<Recipe> Toolbox::RecipeFor(const Setting& setting, const Shape& shape) const {
  if (setting.codec == kOwnCodec) return OwnRecipe(setting, shape);
  const Peer* peer = Find(setting.codec);
  if (peer == nullptr) return std::nullopt;
  for (const Recipe& recipe : peer->recipes) {
    if (recipe.Fits(setting, shape)) return recipe;
  }
  return std::nullopt;
}

bool Toolbox::TakesBitrate(const std::string& codec) const {
  const Peer* peer = Find(codec);
  return peer != nullptr && std::ranges::any_of(peer->recipes, [](const Recipe& recipe) {
           return recipe.encode.Find("bitrate").has_value();
         });
}

Status Toolbox::CheckInstalled(const std::string& codec) const {
  const Peer* peer = Find(codec);
  if (peer == nullptr) return Unsupported("unknown codec " + codec);
  for (const Recipe& recipe : peer->recipes) {
    for (const std::string& program : {recipe.encode.program(), recipe.decode.program()}) {
      if (IsInstalled(program)) continue;
      return Unsupported(program + " is not installed" +
                         (peer->package.empty() ? "" : " (Debian package " + peer->package + ")"));
    }
  }
  return {};
}

std::string Toolbox::Version(const std::string& codec) const {
  const std::lock_guard lock(mutex_);
  for (const auto& [name, version] : versions_) {
    if (name == codec) return version;
  }
  const Peer* peer = Find(codec);
  return versions_.emplace_back(codec, peer != nullptr ? AskVersion(*peer) : "").second;
}

}  // namespace cosette::experiments
