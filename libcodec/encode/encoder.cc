#include "libcodec/encode/encoder.h"

#include <cmath>

#include "libcodec/core/container/fields.h"
#include "libcodec/core/image/convert_pixels.h"
#include "libcodec/core/image/png_chunks.h"
#include "libcodec/core/samples.h"
#include "libcodec/decode/decoder.h"
#include "libcodec/encode/audio_encoder.h"
#include "libcodec/encode/bounded_error.h"
#include "libcodec/encode/fidelity.h"
#include "libcodec/encode/image_encoder.h"
#include "libcodec/encode/jpeg_encoder.h"
#include "libcodec/encode/live_decoder.h"
#include "libcodec/encode/stored_source.h"
#include "libcodec/media/media_io.h"
#include "libcodec/media/orientation.h"
#include "libcodec/media/tiff/tiff.h"
#include "libtransform/catalogue/catalogue.h"
#include "libtransform/standard_floats.h"

namespace cosette {
namespace {

Status CheckRange(const char* name, int value, int least, int most) {
  if (value >= least && value <= most) return {};
  return InvalidArgument(std::string(name) + " is " + std::to_string(value) + ", not from " +
                         std::to_string(least) + " to " + std::to_string(most));
}

Status CheckPositive(const char* name, std::optional<double> value) {
  if (!value || (std::isfinite(*value) && *value > 0)) return {};
  return InvalidArgument(std::string(name) + " must be above zero");
}

// Keeps a PNG's tRNS chunk if `transparency`, and of its Exif the orientation.
Bytes Stripped(ByteView chunks, bool transparency) {
  PngMetadata kept;
  for (PngChunk& chunk : PngMetadata::Parse(chunks).chunks) {
    if (chunk.type == "eXIf") chunk.data = OrientationOnly(chunk.data);
    if (chunk.type == "eXIf" ? !chunk.data.empty() : transparency && chunk.type == "tRNS")
      kept.chunks.push_back(std::move(chunk));
  }
  return kept.Serialize();
}

// Transparency is part of the pixels, though PNG keeps it among the metadata.
void Strip(ImageInfo& info) {
  Bytes& leading = info.metadata.leading;
  if (info.metadata.format == FileFormat::kTiff) {
    leading = StrippedTiffMetadata(info);
    return;
  }
  leading = HasPngChunks(info.metadata.format)
                ? Stripped(leading, TransparentColour(info).has_value())
                : Bytes();
  if (leading.empty() || info.palette.empty()) return;
  // With any chunks at all, the palette's are no longer implied.
  PngMetadata metadata = PngMetadata::Parse(leading);
  for (const PngChunk& chunk : PalettePlaceholders(info)) metadata.chunks.push_back(chunk);
  leading = metadata.Serialize();
}

void Strip(AudioInfo& info) { info.metadata.leading.clear(); }

// Returns whether any had a colour.
bool ClearHiddenColours(std::span<uint8_t> rows, PixelFormat format) {
  bool changed = false;
  for (size_t at = 0; format.has_alpha() && at < rows.size(); at += format.pixel_bytes()) {
    if (GetSample(&rows[at], format.channels - 1, format) != 0) continue;
    for (uint8_t& byte : rows.subspan(at, format.pixel_bytes()))
      changed |= std::exchange(byte, 0) != 0;
  }
  return changed;
}

// What the source holds and the .cos file will not.
class Omissions {
 public:
  explicit Omissions(const EncodeOptions& options) : options_(options) {}

  void AddRequested(const std::string& what) {
    if (std::ranges::count(names_, what) > 0) return;
    names_.push_back(what);
    text_ = Listed(names_);
  }
  void AddDropped(const std::string& what) {
    if (!options_.strict && !options_.strip) Warn(options_.warn, "not kept: " + what);
    AddRequested(what);
  }
  ReadOptions ForReader() {
    return {options_.limits, options_.warn, options_.salvage,
            std::bind_front(&Omissions::AddDropped, this)};
  }

  Status CheckAllowed() const {
    return options_.strict && !text_.empty() ? Unsupported("--strict forbids leaving out " + text_)
                                             : Status();
  }
  const std::string& text() const { return text_; }

 private:
  const EncodeOptions& options_;
  std::vector<std::string> names_;
  std::string text_;
};

// A source as the codec sees it: less what the options leave out, and shown to a fingerprint if
// there is one.
template <typename Source, typename Info>
class Intake : public Source {
 public:
  Intake(Source& source, const EncodeOptions& options, Omissions& omissions,
         Fingerprint* fingerprint)
      : source_(source),
        info_(source.info()),
        options_(options),
        omissions_(omissions),
        fingerprint_(fingerprint) {
    if (options.strip) Strip(info_);
  }

  const Info& info() const override { return info_; }
  Result<Bytes> Finish() override {
    COSETTE_ASSIGN(Bytes trailing, source_.Finish());
    const size_t size = trailing.size();
    if (options_.strip)
      trailing = HasPngChunks(info_.metadata.format) ? Stripped(trailing, false) : Bytes();
    if (trailing.size() != size || info_.metadata != source_.info().metadata)
      omissions_.AddRequested(std::string(kStrippedName));
    COSETTE_TRY(omissions_.CheckAllowed());
    if (fingerprint_ != nullptr) COSETTE_TRY(fingerprint_->Finish(trailing));
    return trailing;
  }

 protected:
  Source& source_;
  Info info_;
  const EncodeOptions& options_;
  Omissions& omissions_;
  Fingerprint* fingerprint_;
};

class ImageIntake final : public Intake<ImageSource, ImageInfo> {
 public:
  using Intake::Intake;

  Status ReadRows(std::span<uint8_t> rows) override {
    COSETTE_TRY(source_.ReadRows(rows));
    if (options_.clear_hidden && ClearHiddenColours(rows, info_.format))
      omissions_.AddRequested("the colours of transparent pixels");
    if (options_.max_error > 0) COSETTE_TRY(Round(rows));
    return fingerprint_ != nullptr ? fingerprint_->WriteRows(rows) : Status();
  }

 private:
  // Verification checks the bound here, and later that the file holds just these samples.
  Status Round(std::span<uint8_t> rows) {
    if (!rounding_) rounding_.emplace(info_.format, *options_.max_error);
    if (options_.verify) original_.assign(rows.begin(), rows.end());
    rounding_->Apply(rows);
    return CheckErrorBound(original_, rows, info_.format, *options_.max_error);
  }

  std::optional<BoundedRounding> rounding_;
  Bytes original_;
};

class AudioIntake final : public Intake<AudioSource, AudioInfo> {
 public:
  using Intake::Intake;

  Result<size_t> ReadFrames(std::span<int32_t> words) override {
    COSETTE_ASSIGN(const size_t frames, source_.ReadFrames(words));
    frames_ += frames;
    if (fingerprint_ != nullptr) {
      COSETTE_TRY(fingerprint_->WriteFrames(words.first(frames * info_.frame_words())));
    }
    return frames;
  }
  uint64_t frames() const { return frames_; }

 private:
  uint64_t frames_ = 0;
};

Result<Header> EncodeSource(ImageSource& source, const EncodeOptions& options, Omissions& omissions,
                            Fingerprint* fingerprint, OutputStream& out) {
  if (options.bitrate) return InvalidArgument("--bitrate is for audio; an image takes --size");
  std::unique_ptr<ImageSource> expanded;
  const PixelFormat format = ContinuousFormat(source.info());
  if (!options.lossless() && !HasFormat(source.info(), format)) {
    expanded = ConvertSource(source, format);
  }
  ImageIntake intake(expanded ? *expanded : source, options, omissions, fingerprint);
  if (fingerprint != nullptr) COSETTE_TRY(fingerprint->Begin(intake.info()));
  COSETTE_TRY(EncodeImage(intake, options, out, omissions.text()));
  return Header{intake.info(), options.lossless(), {}};
}

Result<Header> EncodeSource(AudioSource& source, const EncodeOptions& options, Omissions& omissions,
                            Fingerprint* fingerprint, OutputStream& out) {
  if (options.zigzag < 64) return InvalidArgument("--zigzag is for images; audio takes --keep");
  if (options.max_error > 0) return InvalidArgument("--max-error is for images");
  AudioIntake intake(source, options, omissions, fingerprint);
  if (fingerprint != nullptr) COSETTE_TRY(fingerprint->Begin(intake.info()));
  COSETTE_TRY(EncodeAudio(intake, options, out, omissions.text()));
  AudioInfo info = intake.info();
  info.frames = intake.frames();
  return Header{std::move(info), options.lossless(), {}};
}

template <typename Source>
Result<Header> EncodeAndCheck(Source& source, const EncodeOptions& options, Omissions& omissions,
                              OutputStream& out) {
  COSETTE_TRY(Validate(options));
  if (!options.verify) return EncodeSource(source, options, omissions, nullptr, out);
  Fingerprint original;
  LiveDecoder decoder(out, options.threads, options.limits);
  COSETTE_ASSIGN(Header header, EncodeSource(source, options, omissions, &original, decoder));
  Status check = decoder.Finish();
  const Fingerprint& decoded = decoder.decoded();
  if (check.ok()) {
    check = options.lossless() || options.max_error ? decoded.MatchSamples(original)
                                                    : decoded.MatchShape(original);
  }
  if (check.ok() && !decoded.SameMetadata(original)) check = Corrupt("its metadata differs");
  if (!check.ok()) return Corrupt("the encoded file failed verification: " + check.message());
  return header;
}

// The decoder checks what it restores against the hash of the source's bytes.
template <typename Store>
Result<std::optional<Header>> StoreAndCheck(Store store, const EncodeOptions& options,
                                            OutputStream& out) {
  if (!options.verify) return store(out);
  LiveDecoder decoder(out, options.threads, options.limits);
  COSETTE_ASSIGN(std::optional<Header> header, store(decoder));
  const Status check = header ? decoder.Finish() : Status();
  if (!check.ok()) return Corrupt("the encoded file failed verification: " + check.message());
  return header;
}

// Lossy coding expands a palette or small samples, and rounding spoils a ramp or gains nothing on
// coarse levels. They may then lose to the lossless file. Both are made, unless the image is too
// large to hold.
Result<Header> EncodeSmallerOfBoth(ImageSource& source, const EncodeOptions& options,
                                   Omissions& omissions, OutputStream& out) {
  constexpr uint64_t kMostHeldBytes = 64 << 20;
  const ImageInfo& info = source.info();
  const bool continuous = HasFormat(info, ContinuousFormat(info));
  const bool rounds = options.max_error > 0;
  EncodeOptions no_goal = options;
  no_goal.quality.reset();
  no_goal.psnr.reset();
  no_goal.size.reset();
  no_goal.max_error.reset();
  // A bound means nothing for indices or a transparent colour, and little for a few bits.
  if (rounds && !continuous) {
    COSETTE_TRY(Validate(options));
    return EncodeAndCheck(source, no_goal, omissions, out);
  }
  if (options.lossless() || !options.transform.empty() || options.keep < 8 || options.zigzag < 64 ||
      (continuous && !rounds) || info.row_bytes() * info.height > kMostHeldBytes) {
    return EncodeAndCheck(source, options, omissions, out);
  }
  COSETTE_TRY(Validate(options));
  MemoryImageSink held;
  COSETTE_TRY(Copy(source, held));
  const auto encode = [&](const EncodeOptions& chosen, MemoryOutput& file) {
    MemoryImageSource image(held.image());
    return EncodeAndCheck<ImageSource>(image, chosen, omissions, file);
  };
  // There the lossless file seldom wins, and is not worth the slow efforts.
  if (rounds) no_goal.effort = std::min(options.effort, EncodeOptions().effort);
  MemoryOutput exact_file;
  MemoryOutput lossy_file;
  const Result<Header> exact = encode(no_goal, exact_file);
  if (!exact.ok()) return exact.status();
  if (options.size && exact_file.bytes().size() <= *options.size) {
    COSETTE_TRY(out.Write(exact_file.bytes()));
    return *exact;
  }
  COSETTE_ASSIGN(const Header lossy, encode(options, lossy_file));
  const bool exact_wins = exact_file.bytes().size() <= lossy_file.bytes().size();
  COSETTE_TRY(out.Write((exact_wins ? exact_file : lossy_file).bytes()));
  return exact_wins ? *exact : lossy;
}

Result<Header> EncodeSamples(BufferedInput& in, const EncodeOptions& options, OutputStream& out) {
  Omissions omissions(options);
  COSETTE_ASSIGN(const MediaSource source, OpenMedia(in, omissions.ForReader()));
  COSETTE_TRY(omissions.CheckAllowed());
  if (options.lossless() && !source.lossy_coding.empty()) {
    Warn(options.warn,
         "the source is " + source.lossy_coding +
             ": its decoded samples are stored, which is usually larger than the source");
  }
  return source.image ? EncodeSmallerOfBoth(*source.image, options, omissions, out)
                      : EncodeAndCheck(*source.audio, options, omissions, out);
}

}  // namespace

Status Validate(const EncodeOptions& options) {
  const int goals = options.quality.has_value() + options.psnr.has_value() +
                    options.size.has_value() + options.bitrate.has_value() +
                    options.max_error.has_value();
  if (goals > 1)
    return InvalidArgument("give only one of -q, --psnr, --size, --bitrate and --max-error");
  if (options.max_error > 0 &&
      (!options.transform.empty() || options.keep < 8 || options.zigzag < 64)) {
    return InvalidArgument("--max-error does not go with --transform, --keep or --zigzag");
  }
  COSETTE_TRY(CheckRange("--max-error", options.max_error.value_or(0), 0, UINT16_MAX));
  if (options.strict && (options.strip || options.clear_hidden)) {
    return InvalidArgument("--strict forbids what --strip and --clear-hidden do");
  }
  COSETTE_TRY(CheckRange("the quality", options.quality.value_or(1), 1, 100));
  COSETTE_TRY(CheckRange("the effort", options.effort, 1, 9));
  COSETTE_TRY(CheckRange("--keep", options.keep, 1, 8));
  COSETTE_TRY(CheckRange("--zigzag", options.zigzag, 1, 64));
  if (options.keep < 8 && options.zigzag < 64)
    return InvalidArgument("give --keep or --zigzag, not both");
  COSETTE_TRY(CheckPositive("--psnr", options.psnr));
  COSETTE_TRY(CheckPositive("--size", options.size));
  COSETTE_TRY(CheckPositive("--bitrate", options.bitrate));
  if (options.transform.empty() || options.transform == "mdct") return {};
  const Status known = transform::ParseName(options.transform).status();
  return known.ok() ? known : InvalidArgument(known.message());
}

Result<Header> Encode(BufferedInput& in, const EncodeOptions& options, OutputStream& out) {
  const StandardFloats floats;
  COSETTE_ASSIGN(const bool encoded, IsCosFile(in));
  if (encoded) return Unsupported("is a Cosette file already");
  COSETTE_TRY(Validate(options));
  COSETTE_ASSIGN(const FileFormat format, DetectFormat(in));
  const bool jpeg = format == FileFormat::kJpeg && !options.clear_hidden;
  if (!options.lossless() || !options.transform.empty() ||
      !(jpeg || MayNeedStoring(in, options.limits))) {
    return EncodeSamples(in, options, out);
  }
  SourceFile file;
  const auto store = [&](OutputStream& to) -> Result<std::optional<Header>> {
    if (jpeg) {
      COSETTE_ASSIGN(const Header header, EncodeJpeg(in, options, to));
      return std::optional(header);
    }
    COSETTE_TRY(file.Open(in));
    return StoreSource(file, options, to);
  };
  COSETTE_ASSIGN(const std::optional<Header> stored, StoreAndCheck(store, options, out));
  if (stored) return *stored;
  SourceStream stream(file);
  BufferedInput again(stream);
  return EncodeSamples(again, options, out);
}

Result<Header> Encode(ImageSource& source, const EncodeOptions& options, OutputStream& out) {
  const StandardFloats floats;
  Omissions omissions(options);
  return EncodeSmallerOfBoth(source, options, omissions, out);
}

Result<Header> Encode(AudioSource& source, const EncodeOptions& options, OutputStream& out) {
  const StandardFloats floats;
  Omissions omissions(options);
  return EncodeAndCheck(source, options, omissions, out);
}

}  // namespace cosette
