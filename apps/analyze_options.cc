#include "apps/analyze_options.h"

#include <algorithm>

#include "apps/transform_files.h"
#include "cosette/options.h"
#include "cosette/transform.h"
#include "libcodec/experiments/results/text.h"
#include "libtransform/catalogue/catalogue.h"

namespace cosette::cli {
namespace {

using namespace experiments;

constexpr int kHighestQuality = 100;
constexpr int kHighestEffort = 9;

Parser Integers(std::vector<int>& target, int least, int most) {
  return CommaSeparated([&target, least, most](const std::string& text) {
    return Integer(target.emplace_back(), least, most)(text);
  });
}

Parser Qualities(std::vector<std::string>& target) {
  return CommaSeparated([&target](const std::string& text) {
    const Result<int64_t> number = ParseInteger(text, 1, kHighestQuality);
    if (!number.ok() && text != kLossless) {
      return InvalidArgument(number.status().message() + ", or lossless");
    }
    target.push_back(number.ok() ? std::to_string(*number) : text);
    return Status();
  });
}

Parser Bitrates(std::vector<double>& target) {
  constexpr double kHighestBitrate = 100000;
  return CommaSeparated([&target](const std::string& text) {
    return Real(target.emplace_back(), 1, kHighestBitrate)(text);
  });
}

Parser Tunes(std::vector<std::string>& target) {
  return CommaSeparated([&target](const std::string& text) {
    if (text != "perceptual" && text != "visual" && text != "psnr") {
      return InvalidArgument("perceptual, visual or psnr");
    }
    target.push_back(text == "psnr" ? text : "perceptual");
    return Status();
  });
}

Parser Formats(std::vector<std::string>& target) {
  return CommaSeparated([&target](const std::string& text) {
    if (text != "cos" && text != "jpeg" && text != "jpg") return InvalidArgument("cos or jpeg");
    target.emplace_back(text == "cos" ? kOwnCodec : kOwnJpeg);
    return Status();
  });
}

Parser Append(std::vector<std::string>& target) {
  return [&target](const std::string& text) { return Text(target.emplace_back())(text); };
}

Parser ShardParser(Shard& target) {
  return [&target](const std::string& text) {
    const size_t slash = std::min(text.find('/'), text.size());
    const Result<int64_t> count =
        ParseInteger(text.substr(std::min(slash + 1, text.size())), 1, INT32_MAX);
    const Result<int64_t> index = ParseInteger(text.substr(0, slash), 1, count.ok() ? *count : 0);
    if (!index.ok()) return InvalidArgument("K/N with K from 1 to N, such as 2/3");
    target = {static_cast<uint64_t>(*index), static_cast<uint64_t>(*count)};
    return Status();
  };
}

void AddGridOptions(Command& command, AnalyzeOptions& options) {
  Axes& axes = options.axes;
  const auto list = [&](const char* names, const char* value, const char* help, Parser parse) {
    command.Value(names, value, help, std::move(parse)).repeatable = true;
  };
  list("--transform", "NAME,...",
       "Transforms for images, or @FILE (default: auto, the encoder's choice)",
       Names(axes.transforms));
  list("--keep", "K,...", "Frequencies to keep, 1 to 8 (default: 8)",
       Integers(axes.keeps, 1, kAllKept));
  list("--zigzag", "R,...", "Coefficients to code in zigzag order, 1 to 64",
       IntegerRanges(axes.zigzags, 1, kAllKept * kAllKept));
  list("--format", "NAME,...", "What Cosette writes: cos (the default) or jpeg",
       Formats(options.formats));
  list("-q,--quality", "Q,...", "1 to 100, or lossless (default: 10,30,50,75,90,lossless)",
       Qualities(axes.qualities));
  list("--bitrate", "KBPS,...", "Bit rates for audio", Bitrates(axes.bitrates));
  list("--max-error", "N,...", "Bounds on the error of near-lossless images",
       Integers(axes.error_bounds, 1, UINT16_MAX));
  list("-e,--effort", "E,...", "Efforts, 1 to 9 (default: 5)",
       Integers(axes.efforts, 1, kHighestEffort));
  list("--tune", "GOAL,...", "perceptual (the default; also called visual) or psnr",
       Tunes(axes.tunes));
  list("--peers", "NAME,...",
       "jpeg, png, webp, jxl, avif, jpeg2000, flac, wavpack, opus, vorbis, mp3; "
       "jxl:3 sets the tool's own effort",
       Names(options.peers));
}

// Rows call a matrix by its file. Coding, unlike --retain, needs a transform of 8 points.
Result<std::string> CanonicalTransform(const std::string& name, bool codes, Toolbox& toolbox) {
  if (name == kAutomatic) return name;
  COSETTE_ASSIGN(const std::string spelling, WithMatrixRead(name));
  const Result<transform::TransformName> parsed = transform::ParseName(spelling);
  const Status status =
      codes ? transform::BlockTransform::Create(spelling, kAllKept, transform::Use::kLossy).status()
            : parsed.status();
  if (!status.ok()) return InvalidArgument("--transform " + name + ": " + status.message());
  const std::string shown = spelling == name ? parsed->canonical : EscapeBytes(name);
  toolbox.AddTransform(shown, spelling);
  return shown;
}

Status AddPeers(const AnalyzeOptions& options, Toolbox& toolbox, Axes& axes) {
  const size_t count = options.codec_names.size();
  if (options.encoders.size() != count || options.decoders.size() != count) {
    return InvalidArgument("each --codec needs one --encoder and one --decoder");
  }
  std::vector<std::string> names = options.peers;
  for (size_t i = 0; i < count; ++i) {
    const std::string& name = options.codec_names[i];
    COSETTE_TRY(toolbox.AddCodec(name, options.encoders[i], options.decoders[i]));
    const auto with_effort = [&](const std::string& peer) { return peer.starts_with(name + ":"); };
    if (std::ranges::none_of(names, with_effort)) names.push_back(name);
  }
  for (const std::string& name : names) {
    COSETTE_ASSIGN(axes.peers.emplace_back(), toolbox.ParsePeer(name));
  }
  return {};
}

}  // namespace

bool AnalyzeOptions::open_question() const {
  return axes.transforms.empty() && axes.keeps.empty() && axes.qualities.empty() &&
         axes.bitrates.empty() && axes.efforts.empty() && axes.tunes.empty() &&
         axes.zigzags.empty() && axes.error_bounds.empty() && formats.empty() &&
         !retention.asked() && shard.count == 1;
}

void AddAnalyzeOptions(Command& command, AnalyzeOptions& options) {
  constexpr double kLongestTimeout = 1e7;
  constexpr int kMostRepeats = 1000;
  AddGridOptions(command, options);
  AddRetentionOptions(command, options.retention);
  AddReportOptions(command, options.output);
  command.Flag("--resume", "Keep the rows that --csv has already, and make the rest",
               options.resume);
  command.Value("--shard", "K/N", "Make only part K, from 1, of N", ShardParser(options.shard));
  const auto expert = [&](const char* name, const char* value, const char* help, Parser parse,
                          bool repeatable = false) {
    Option& option = command.Value(name, value, help, std::move(parse));
    option.expert = true;
    option.repeatable = repeatable;
  };
  expert("--codec", "NAME", "Add a codec of your own", Append(options.codec_names), true);
  expert("--encoder", "COMMAND",
         "Its encoder: {input}, {output}, and {quality} or {bitrate} if lossy",
         Append(options.encoders), true);
  expert("--decoder", "COMMAND", "Its decoder: {input}, {output}", Append(options.decoders), true);
  expert("--judge", "COMMAND", "Prints a score, higher for better, given {original} and {decoded}",
         Text(options.judge));
  expert("--timeout", "SECONDS", "Limit for each encode and decode (default: 600)",
         Real(options.timeout, 0.001, kLongestTimeout));
  expert("--repeat", "N", "Time each N times and take the shortest (default: 1)",
         Integer(options.repeats, 1, kMostRepeats));
  command
      .Flag("--through-png", "Give the codecs PNG and ask for PNG back, instead of PNM",
            options.through_png)
      .expert = true;
}

Result<Axes> CompleteAxes(const AnalyzeOptions& options, Toolbox& toolbox) {
  Axes axes = options.axes;
  if (!options.retention.asked() && !options.retention.blocks.empty()) {
    return InvalidArgument("--block needs --retain or --zone; files are coded in blocks of 8");
  }
  const bool codes = !options.retention.asked() || !axes.qualities.empty() ||
                     !axes.bitrates.empty() || !axes.keeps.empty() || !axes.zigzags.empty() ||
                     !axes.error_bounds.empty() || !options.formats.empty() ||
                     !options.peers.empty() || !options.codec_names.empty();
  if (!options.formats.empty()) axes.own_codecs = options.formats;
  for (std::string& name : axes.transforms) {
    COSETTE_ASSIGN(name, CanonicalTransform(name, codes, toolbox));
  }
  COSETTE_TRY(AddPeers(options, toolbox, axes));
  if (axes.transforms.empty()) axes.transforms = {std::string(kAutomatic)};
  if (options.retention.asked()) {
    COSETTE_ASSIGN(axes.retentions, RetentionSettings(options.retention, axes.transforms, toolbox));
  }
  // All 64 coefficients are the same as --keep 8.
  if (std::erase(axes.zigzags, kAllKept * kAllKept) > 0 ||
      (axes.keeps.empty() && axes.zigzags.empty())) {
    axes.keeps.push_back(kAllKept);
  }
  if (axes.efforts.empty()) axes.efforts = {EncodeOptions().effort};
  if (axes.tunes.empty()) axes.tunes = {"perceptual"};
  if (!codes || !axes.qualities.empty() || !axes.bitrates.empty() || !axes.error_bounds.empty())
    return axes;
  axes.qualities = {"10", "30", "50", "75", "90", std::string(kLossless)};
  const auto by_bitrate = [&](const Setting& peer) { return toolbox.TakesBitrate(peer.codec); };
  if (std::ranges::any_of(axes.peers, by_bitrate)) axes.bitrates = {48, 64, 96, 128};
  return axes;
}

std::vector<Setting> SurveyCombinations(Axes axes) {
  std::vector<Setting> combinations = Combinations(axes);
  axes.transforms = {"dct", "bindct-c", "bindct-l", "bindct-s", "intdct"};
  axes.qualities = {std::string(kLossless)};
  axes.bitrates.clear();
  axes.peers.clear();
  const std::vector<Setting> methods = Combinations(axes);
  const auto first_peer = std::ranges::find_if(
      combinations, [](const Setting& setting) { return setting.codec != kOwnCodec; });
  combinations.insert(first_peer, methods.begin(), methods.end());
  return combinations;
}

}  // namespace cosette::cli
