#include "apps/batch.h"
#include "apps/coding_options.h"
#include "apps/commands.h"
#include "apps/log.h"
#include "apps/output.h"
#include "libcodec/codec.h"

namespace cosette::cli {
namespace {

struct EncodeArguments {
  std::vector<std::string> inputs;
  std::string output;
  EncodeOptions options;
  std::string format = "cos";
  std::string subsampling;

  bool jpeg() const { return format != "cos"; }
};

// Such as ", 9.12 bits per pixel".
std::string Density(const MediaInfo& media, uint64_t bytes) {
  const double bits = 8.0 * static_cast<double>(bytes);
  if (const auto* image = std::get_if<ImageInfo>(&media)) {
    return ", " + Decimal(bits / image->width / image->height, 3) + " bits per pixel";
  }
  const auto& audio = std::get<AudioInfo>(media);
  const double seconds = static_cast<double>(audio.frames.value_or(0)) / audio.sample_rate;
  return seconds > 0 ? ", " + Decimal(bits / seconds / 1000, 1) + " kb/s" : "";
}

Result<Header> EncodeAs(const EncodeArguments& arguments, BufferedInput& in,
                        const EncodeOptions& options, OutputStream& out) {
  if (!arguments.jpeg()) return Encode(in, options, out);
  const Subsampling subsampling =
      arguments.subsampling == "444" ? Subsampling::k444 : Subsampling::k420;
  COSETTE_ASSIGN(ImageInfo info, EncodePlainJpeg(in, options, subsampling, out));
  return Header{std::move(info), false, {}};
}

Status ValidateFormat(const EncodeArguments& arguments) {
  if (arguments.jpeg()) return ValidateForJpeg(arguments.options);
  return arguments.subsampling.empty() ? Status()
                                       : InvalidArgument("--subsampling needs --format jpeg");
}

Result<Outcome> EncodeFile(const Job& job, const EncodeArguments& arguments,
                           Destination& destination) {
  EncodeOptions options = arguments.options;
  options.threads = job.threads;
  options.warn = job.warn;
  std::string path = destination.ChosenPath();
  if (path.empty()) {
    path = destination.MirroredPath(job.found) + (arguments.jpeg() ? ".jpg" : ".cos");
  }
  COSETTE_ASSIGN(const auto out, destination.Create(path, job));
  COSETTE_ASSIGN(const Header header, EncodeAs(arguments, job.in, options, *out));
  COSETTE_TRY(out->Commit());

  const double ratio = static_cast<double>(out->size()) / static_cast<double>(job.in.position());
  return Outcome{job.name + " -> " + path + ": " + std::to_string(out->size()) + " bytes (" +
                     Decimal(100 * ratio, 1) + "%)" + Density(header.media, out->size()) +
                     (header.lossless ? ", lossless" : ", lossy") +
                     (options.verify ? ", verified" : ""),
                 out->size()};
}

int RunEncode(EncodeArguments& arguments, const GlobalOptions& globals) {
  EncodeOptions& options = arguments.options;
  options.limits = globals.limits;
  if (const Status read = ReadTransform(options); !read.ok()) return ExitStatusOf(read);
  Destination destination(arguments.inputs, arguments.output, globals);
  for (const Status& status :
       {Validate(options), ValidateFormat(arguments), destination.Validate()}) {
    if (!status.ok()) return UsageError(status.message());
  }
  if (!options.lossless() && !options.has_goal() && !arguments.jpeg()) {
    LogWarning((options.keep < 8 ? "--keep " + std::to_string(options.keep)
                                 : "--zigzag " + std::to_string(options.zigzag)) +
               " discards the higher frequencies, so the output is lossy");
  }
  if (!arguments.jpeg() && KindOfName(destination.ChosenPath()) < NameKind::kCos) {
    LogWarning(arguments.output + " will be a .cos file, whatever its name says");
  }
  CleanUpOnSignals();
  const auto encode = [&](const Job& job) { return EncodeFile(job, arguments, destination); };
  return RunBatch({"encoded", {FileKind::kMedia}, encode}, arguments.inputs, globals);
}

}  // namespace

Command EncodeCommand() {
  const auto arguments = std::make_shared<EncodeArguments>();
  EncodeOptions& options = arguments->options;
  Command command;
  command.name = "encode";
  command.summary = "Compress images and audio to .cos files";
  command.description =
      "Reads PNG, PNM, JPEG, TIFF, BMP, WAV, RF64, W64, AIFF, FLAC, MP3, Ogg, CAF and more. Coding "
      "is "
      "lossless unless one of -q, --psnr, --size, --bitrate and --max-error is given, or --keep is "
      "below 8. "
      "Without -o, a.png becomes a.png.cos. Folders are searched, and mirrored below -o.";
  command.examples = {"cosette encode photo.png", "cosette encode photo.png -q 80 -o small.cos",
                      "cosette encode song.wav --bitrate 128",
                      "cosette encode masters/ -o archive/ --verify"};
  command.Operands("IN...", arguments->inputs);
  command.Value("-o,--output", "OUT", "Output file or folder", Text(arguments->output));
  command.Value("-q,--quality", "1..100", "Lossy, at this quality",
                Integer(options.quality, 1, 100));
  command.Value("--psnr", "DB", "Lossy, at this PSNR (for audio, SNR)", Real(options.psnr, 1, 200));
  command.Value("--size", "BYTES", "Lossy, in at most this size, such as 50k", Count(options.size));
  command.Value("--bitrate", "KBPS", "Lossy audio, at this many kb/s",
                Real(options.bitrate, 1, 99999));
  command.Value("--max-error", "N", "Near-lossless images: no sample changes by more than N",
                Integer(options.max_error, 0, UINT16_MAX));
  AddMethodOptions(command, options);
  command.Value("--keep", "1..8",
                "Code only the K x K lowest frequencies of each block, or the lowest K eighths of "
                "the audio spectrum; lossy below 8",
                Integer(options.keep, 1, 8));
  command.Value("--zigzag", "1..64",
                "Code only the first R coefficients of each block, in zigzag order; lossy below 64",
                Integer(options.zigzag, 1, 64));
  AddTuneOption(command, options.tune);
  command
      .Value("--format", "NAME",
             "What to write: cos (the default), or a baseline jpeg made with --transform",
             Text(arguments->format))
      .choices = {"cos", "jpeg", "jpg"};
  command
      .Value("--subsampling", "HOW", "Of a JPEG's colour (default: 420)",
             Text(arguments->subsampling))
      .choices = {"420", "444"};
  command.Flag("--verify", "Decode the output and compare it with the input", options.verify);
  command.Flag("--strip", "Leave out metadata, colour profiles included, but for the orientation",
               options.strip);
  command.Flag("--salvage",
               "Take a damaged file, with a warning, and read a recording with a wrong length to "
               "its real end",
               options.salvage);
  command.Flag("--strict", "Fail rather than leave out any metadata", options.strict);
  command
      .Flag("--clear-hidden", "Blacken the pixels whose alpha is 0, which saves bytes",
            options.clear_hidden)
      .expert = true;
  command.run = [arguments](const GlobalOptions& globals) {
    return RunEncode(*arguments, globals);
  };
  return command;
}

}  // namespace cosette::cli
