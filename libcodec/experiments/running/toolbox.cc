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

// Here and below, the transform of `setting` is spelt out.
bool CanCode(const Setting& setting, const Shape& shape) {
  using transform::Use;
  const bool audio = shape.kind == MediaKind::kAudio;
  if (audio ? setting.zigzag.has_value() : setting.bitrate.has_value()) return false;
  if (setting.error_bound) {
    return !audio && setting.codec == kOwnCodec && setting.transform == kAutomatic &&
           setting.keep == kAllKept && !setting.zigzag;
  }
  if (setting.lossless() && (setting.keep < kAllKept || setting.zigzag)) return false;
  if (audio || setting.transform == kAutomatic || !setting.lossless()) return true;
  return transform::BlockTransform::Create(setting.transform, kAllKept, Use::kLossless,
                                           std::bit_width(shape.pixels.max_value) + 1)
      .ok();
}

Words OwnOptions(const Setting& setting) {
  Words options;
  const auto add = [&](const std::string& option, const std::string& value) {
    if (!value.empty()) options.push_back(option + "=" + value);
  };
  if (setting.codec == kOwnJpeg) add("--format", "jpeg");
  if (setting.transform != kAutomatic) add("--transform", setting.transform);
  if (!setting.lossless()) add("--quality", setting.quality);
  add("--keep", NumberText(setting.keep));
  add("--zigzag", NumberText(setting.zigzag));
  add("--bitrate", NumberText(setting.bitrate));
  add("--max-error", NumberText(setting.error_bound));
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
  for (const std::string_view codec : {kOwnCodec, kOwnJpeg}) {
    peers_.push_back({std::string(codec), {}, {program_[0], "--version"}, ".", {}});
  }
}

std::string Toolbox::Spelling(const std::string& transform) const {
  const auto found = spellings_.find(transform);
  return found == spellings_.end() ? transform : found->second;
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

std::optional<Recipe> Toolbox::OwnRecipe(Setting setting, const Shape& shape) const {
  setting.transform = Spelling(setting.transform);
  if (!CanCode(setting, shape)) return std::nullopt;
  const auto command = [&](const char* verb, const char* input, const char* output,
                           const Words& options) {
    Words words = {program_[0], verb, "-j", "1", "--quiet", input, "-o", output};
    words.insert(words.end(), program_.begin() + 1, program_.end());
    words.insert(words.end(), options.begin(), options.end());
    return CommandTemplate({words, {}, {}});
  };
  if (setting.codec == kOwnJpeg) {
    // It takes what cjpeg takes, and is read by djpeg.
    Setting peer = setting;
    peer.codec = "jpeg";
    std::optional<Recipe> recipe = RecipeFor(peer, shape);
    if (recipe)
      recipe->encode = command("encode", "{input.pnm}", "{output.jpg}", OwnOptions(setting));
    return recipe;
  }
  const bool restores = shape.jpeg && setting.lossless() && setting.transform == kAutomatic;
  return Recipe{
      setting.codec,
      command("encode", restores ? "{input.jpg}" : "{input}", "{output.cos}", OwnOptions(setting)),
      restores ? command("restore", "{input}", "{output.jpg}", {})
               : command("decode", "{input}", "{output}", {}),
      {}};
}

std::optional<Recipe> Toolbox::RecipeFor(const Setting& setting, const Shape& shape) const {
  if (setting.codec == kOwnCodec || setting.codec == kOwnJpeg) return OwnRecipe(setting, shape);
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
  const Peer* peer = Find(codec == kOwnJpeg ? "jpeg" : codec);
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
