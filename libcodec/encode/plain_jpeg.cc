#include "libcodec/encode/plain_jpeg.h"

#include "libcodec/core/image/convert_pixels.h"
#include "libcodec/media/image_notes.h"
#include "libcodec/media/jpeg_export/jpeg_export.h"
#include "libcodec/media/media_io.h"
#include "libcodec/media/orientation.h"
#include "libcodec/methods/blocks/encoder/encoder.h"
#include "libtransform/standard_floats.h"

namespace cosette {
namespace {

constexpr int kUsualJpegQuality = 75;

// The profile is kept unless the options strip it, and of Exif the orientation is always kept.
// `left_out` gets the names of all else.
Status WritePlainJpeg(ImageSource& source, const EncodeOptions& options, Subsampling subsampling,
                      std::vector<std::string>& left_out, OutputStream& out) {
  const ImageInfo& info = source.info();
  const PixelFormat plain = PlainFormat(info);
  if (plain.has_alpha()) left_out.emplace_back("the alpha channel");
  if (plain.max_value > UINT8_MAX) left_out.emplace_back("the bits beyond 8");
  const PixelFormat format{plain.colour_channels(), UINT8_MAX};
  const std::unique_ptr<ImageSource> converted =
      HasFormat(info, format) ? nullptr : ConvertSource(source, format);
  COSETTE_ASSIGN(const transform::BlockTransform kernel,
                 image::LossyKernel(options.transform, options.keep, options.zigzag));
  ImageNotes notes = LeadingNotes(info);
  jpeg_export::Settings settings{kernel, options.quality.value_or(kUsualJpegQuality),
                                 subsampling == Subsampling::k420, options.threads,
                                 OrientationOnly(notes.exif)};
  if (!options.strip && notes.profile.size() <= jpeg_export::kLargestProfile)
    settings.profile.swap(notes.profile);
  COSETTE_TRY(jpeg_export::Write(converted ? *converted : source, settings, out));
  COSETTE_ASSIGN(const Bytes trailing, source.Finish());
  if (options.strip) return {};
  std::ranges::move(notes.Names(), std::back_inserter(left_out));
  std::ranges::move(TrailingNotes(info.metadata.format, trailing).Names(),
                    std::back_inserter(left_out));
  return {};
}

}  // namespace

Status ValidateForJpeg(const EncodeOptions& options) {
  if (!options.psnr && !options.size && !options.bitrate && !options.max_error) return {};
  return InvalidArgument(
      "--format jpeg takes -q, and not --psnr, --size, --bitrate or --max-error");
}

Result<ImageInfo> EncodePlainJpeg(BufferedInput& in, const EncodeOptions& options,
                                  Subsampling subsampling, OutputStream& out) {
  const StandardFloats floats;
  std::vector<std::string> left_out;
  const auto drop = [&](const std::string& what) {
    if (!options.strip) left_out.push_back(what);
  };
  COSETTE_ASSIGN(const MediaSource source,
                 OpenMedia(in, {options.limits, options.warn, options.salvage, drop}));
  if (!source.image) return Unsupported("is audio, which a JPEG file cannot hold");
  MemoryOutput held;
  COSETTE_TRY(
      WritePlainJpeg(*source.image, options, subsampling, left_out, options.verify ? held : out));
  if (!left_out.empty()) {
    if (options.strict) return Unsupported("--strict forbids leaving out " + Listed(left_out));
    Warn(options.warn, "not kept in the .jpg file: " + Listed(left_out));
  }
  if (!options.verify) return source.image->info();
  MemoryInput written(held.bytes());
  const Status check = ReadMedia(written, {options.limits, {}}).status();
  if (!check.ok()) return Corrupt("the encoded file failed verification: " + check.message());
  COSETTE_TRY(out.Write(held.bytes()));
  return source.image->info();
}

}  // namespace cosette
