#include "libcodec/experiments/running/recipe.h"

#include <algorithm>
#include <cmath>

#include "libcodec/experiments/results/text.h"

namespace cosette::experiments {
namespace {

using Placeholder = CommandTemplate::Placeholder;
using Words = std::vector<std::string>;

Result<Words> SplitWords(std::string_view line) {
  Words words;
  bool in_word = false;
  char quote = 0;
  for (const char c : line) {
    if (quote == 0 && (c == ' ' || c == '\t' || c == '\n')) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    if (quote != 0 ? c == quote : c == '"' || c == '\'') {
      quote = quote == 0 ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  if (quote != 0) return InvalidArgument("a quote is never closed");
  return words;
}

// Braces around anything but a name, such as those of an awk program, are plain text.
std::string Substitute(std::string_view word,
                       const std::function<std::string(const Placeholder&)>& replace) {
  std::string result;
  while (!word.empty()) {
    const size_t end = word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.", 1);
    if (word[0] != '{' || end == 1 || end == std::string_view::npos || word[end] != '}') {
      result += word[0];
      word.remove_prefix(1);
      continue;
    }
    const std::string inside(word.substr(1, end - 1));
    const size_t dot = inside.find('.');
    result +=
        replace({inside.substr(0, dot), dot == std::string::npos ? "" : inside.substr(dot + 1)});
    word.remove_prefix(end + 1);
  }
  return result;
}

Command SubstituteAll(Command command,
                      const std::function<std::string(const Placeholder&)>& replace) {
  for (size_t i = 1; i < command.arguments.size(); ++i) {
    command.arguments[i] = Substitute(command.arguments[i], replace);
  }
  command.input = Substitute(command.input, replace);
  command.output = Substitute(command.output, replace);
  return command;
}

std::vector<Placeholder> PlaceholdersOf(const Command& command) {
  std::vector<Placeholder> found;
  SubstituteAll(command, [&](const Placeholder& one) { return found.emplace_back(one).name; });
  return found;
}

Result<Command> ParseCommand(std::string_view line) {
  COSETTE_ASSIGN(const Words words, SplitWords(line));
  Command command;
  for (size_t i = 0; i < words.size(); ++i) {
    if (words[i] == "|" || words[i] == "&&" || words[i] == ";") {
      return InvalidArgument("no shell runs the command, so put \"" + words[i] + "\" in a script");
    }
    if (words[i] != "<" && words[i] != ">") {
      command.arguments.push_back(words[i]);
      continue;
    }
    if (i + 1 == words.size()) return InvalidArgument("no file follows " + words[i]);
    (words[i] == "<" ? command.input : command.output) = words[i + 1];
    ++i;
  }
  if (command.arguments.empty()) return InvalidArgument("it names no program");
  return command;
}

std::optional<MediaKind> KindOfExtension(const std::string& extension) {
  if (extension == "wav") return MediaKind::kAudio;
  if (extension == "png" || extension == "pnm" || extension == "ppm" || extension == "jpg")
    return MediaKind::kImage;
  return std::nullopt;
}

}  // namespace

Result<CommandTemplate> CommandTemplate::Parse(std::string_view line, const Words& needed,
                                               const Words& known) {
  const auto invalid = [&](const std::string& why) {
    return InvalidArgument("bad command \"" + std::string(line) + "\": " + why);
  };
  const Result<Command> command = ParseCommand(line);
  if (!command.ok()) return invalid(command.status().message());
  const CommandTemplate parsed(*command);
  for (const auto& [name, extension] : PlaceholdersOf(*command)) {
    if (std::ranges::count(needed, name) + std::ranges::count(known, name) > 0) continue;
    return invalid("unknown placeholder {" + name + "}");
  }
  for (const std::string& name : needed) {
    if (!parsed.Find(name)) return invalid("it lacks {" + name + "}");
  }
  return parsed;
}

std::optional<Placeholder> CommandTemplate::Find(std::string_view name) const {
  for (const Placeholder& placeholder : PlaceholdersOf(words_)) {
    if (placeholder.name == name) return placeholder;
  }
  return std::nullopt;
}

Command CommandTemplate::Fill(
    const std::function<std::string(const std::string&)>& value_of) const {
  return SubstituteAll(words_, [&](const Placeholder& one) { return value_of(one.name); });
}

Result<Recipe> Recipe::Parse(std::string codec, std::string_view encode, std::string_view decode) {
  const Words files = {"input", "output"};
  const Words values = {"quality", "quantiser", "decibels", "bitrate", "effort", "hz", "khz"};
  Recipe recipe{std::move(codec), {}, {}, {}};
  COSETTE_ASSIGN(recipe.encode, CommandTemplate::Parse(encode, files, values));
  COSETTE_ASSIGN(recipe.decode, CommandTemplate::Parse(decode, files, values));
  const std::string extension = recipe.encode.Find("input")->extension;
  if (!extension.empty() && !KindOfExtension(extension)) {
    return InvalidArgument("cannot give a codec {input." + extension +
                           "}; expected png, pnm, ppm, jpg, wav or no extension");
  }
  return recipe;
}

bool Recipe::recompresses() const {
  return encode.Find("input").value_or(Placeholder()).extension == "jpg";
}

bool Recipe::Fits(const Setting& setting, const Shape& shape) const {
  const bool by_quality =
      encode.Find("quality") || encode.Find("quantiser") || encode.Find("decibels");
  const bool by_bitrate = encode.Find("bitrate").has_value();
  const bool goal_fits = setting.lossless() ? !by_quality && !by_bitrate
                         : setting.bitrate  ? by_bitrate && shape.kind == MediaKind::kAudio
                                            : by_quality && !setting.error_bound;
  const bool effort_fits =
      !effort || !setting.effort ||
      (*setting.effort >= effort->lowest && *setting.effort <= effort->highest);
  return setting.codec == codec && (shape.jpeg || !recompresses()) && goal_fits && effort_fits &&
         KindOfExtension(encode.Find("input")->extension).value_or(shape.kind) == shape.kind &&
         (accepts == nullptr || accepts(shape));
}

std::string Recipe::Value(const std::string& name, const Setting& setting, const Shape& shape) {
  const double quality = ParseNumber(setting.quality).value_or(0);
  // AV1's scale: 0 is the best and 63 the worst.
  if (name == "quantiser") return NumberText(std::round((100 - quality) * 0.63));
  // A goal for PSNR over about the range that JPEG's qualities give on photographs.
  if (name == "decibels") return NumberText(25 + quality / 5);
  if (name == "bitrate") return NumberText(setting.bitrate);
  if (name == "effort") return NumberText(setting.effort);
  if (name == "hz") return NumberText(shape.sample_rate);
  if (name == "khz") return NumberText(shape.sample_rate / 1000.0);
  return setting.quality;
}

}  // namespace cosette::experiments
