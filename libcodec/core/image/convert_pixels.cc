#include "libcodec/core/image/convert_pixels.h"

#include "libcodec/core/byte_order.h"
#include "libcodec/core/image/png_chunks.h"
#include "libcodec/core/samples.h"
#include "libtransform/aligned_buffer.h"

namespace cosette {
namespace {

using Rgba = std::array<uint16_t, 4>;

class PixelConverter {
 public:
  PixelConverter(const ImageInfo& from, PixelFormat to)
      : from_(from), to_(to), key_(TransparentColour(from)), plain_(PlainFormat(from)) {
    rescaled_.resize(from.format.sample_bytes() == 1 ? 256 : 65536, to.max_value);
    for (uint32_t value = 0; value <= plain_.max_value; ++value) {
      rescaled_[value] = (value * to.max_value + plain_.max_value / 2) / plain_.max_value;
    }
    for (size_t index = 0; index < from.palette.size(); ++index) {
      Store(Rescaled(FromPalette(index)), entries_[index].data());
    }
  }

  ImageInfo ConvertedInfo() const {
    ImageInfo info = {from_.width, from_.height, to_, {}, from_.metadata};
    if (!HasPngChunks(info.metadata.format)) return info;
    PngMetadata metadata = LeadingPngMetadata(from_);
    std::vector<PngChunk> kept;
    for (PngChunk& chunk : metadata.chunks) {
      if (Adapt(chunk)) kept.push_back(std::move(chunk));
    }
    metadata.chunks = std::move(kept);
    info.metadata.leading = metadata.Serialize();
    return info;
  }

  size_t from_pixel_bytes() const { return from_.format.pixel_bytes(); }
  size_t to_pixel_bytes() const { return to_.pixel_bytes(); }

  void Convert(const uint8_t* from, size_t pixels, uint8_t* to) const {
    const size_t size = to_pixel_bytes();
    size_t i = 0;
    // An entry is moved whole, which is quicker, while that stays within the output.
    for (; !from_.palette.empty() && i + sizeof(Entry) <= pixels; ++i) {
      std::memcpy(to + i * size, entries_[from[i]].data(), sizeof(Entry));
    }
    for (; i < pixels; ++i) Store(Rescaled(Load(from + i * from_pixel_bytes())), to + i * size);
  }

 private:
  using Entry = std::array<uint8_t, 8>;

  void Store(const Rgba& pixel, uint8_t* samples) const {
    for (int c = 0; c < to_.colour_channels(); ++c) SetSample(samples, c, to_, pixel[c]);
    if (to_.has_alpha()) SetSample(samples, to_.channels - 1, to_, pixel[3]);
  }

  Rgba FromPalette(size_t index) const {
    const auto& entry = from_.palette[index];
    return {entry[0], entry[1], entry[2], entry[3]};
  }

  Rgba Load(const uint8_t* samples) const {
    if (!from_.palette.empty()) return FromPalette(*samples);
    const PixelFormat& format = from_.format;
    Rgba pixel{};
    for (int c = 0; c < 3; ++c) pixel[c] = GetSample(samples, format.channels < 3 ? 0 : c, format);
    if (format.has_alpha()) {
      pixel[3] = GetSample(samples, format.channels - 1, format);
    } else if (key_ != ColourKey{pixel[0], pixel[1], pixel[2]}) {
      pixel[3] = format.max_value;
    }
    return pixel;
  }

  Rgba Rescaled(Rgba pixel) const {
    if (to_.channels < 3)
      pixel[0] = (299 * pixel[0] + 587 * pixel[1] + 114 * pixel[2] + 500) / 1000;
    for (uint16_t& sample : pixel) sample = rescaled_[sample];
    return pixel;
  }

  // Rewrites a chunk that depends on the pixel format. False if it has no meaning any more.
  bool Adapt(PngChunk& chunk) const {
    if (chunk.type == "tRNS") return false;
    if (chunk.type == "PLTE" || chunk.type == "hIST") return from_.palette.empty();
    if (chunk.type == "bKGD") chunk.data = ConvertedBackground(chunk.data);
    if (chunk.type == "sBIT" && to_.has_alpha() && !from_.format.has_alpha()) {
      chunk.data.push_back(static_cast<uint8_t>(8 * to_.sample_bytes()));
    }
    return true;
  }

  Bytes ConvertedBackground(ByteView data) const {
    ByteReader reader(data);
    Rgba colour{};
    if (!from_.palette.empty()) {
      colour = FromPalette(reader.Byte());
    } else {
      for (int c = 0; c < 3; ++c) {
        const bool stored = c < from_.format.colour_channels();
        colour[c] = stored ? ReadBigEndian(reader, 2) & from_.format.max_value : colour[0];
      }
    }
    colour = Rescaled(colour);
    Bytes converted;
    ByteWriter writer(converted);
    for (int c = 0; c < to_.colour_channels(); ++c) WriteBigEndian(writer, colour[c], 2);
    return converted;
  }

  ImageInfo from_;
  PixelFormat to_;
  std::optional<ColourKey> key_;
  PixelFormat plain_;
  std::vector<uint16_t> rescaled_;
  // The palette, converted.
  std::array<Entry, 256> entries_{};
};

class ConvertedSource final : public ImageSource {
 public:
  ConvertedSource(ImageSource& source, PixelFormat format)
      : source_(source), converter_(source.info(), format), info_(converter_.ConvertedInfo()) {}

  const ImageInfo& info() const override { return info_; }
  Status ReadRows(std::span<uint8_t> rows) override {
    const size_t pixels = rows.size() / converter_.to_pixel_bytes();
    original_.Reset(pixels * converter_.from_pixel_bytes());
    COSETTE_TRY(source_.ReadRows({original_.data(), original_.size()}));
    converter_.Convert(original_.data(), pixels, rows.data());
    return {};
  }
  Result<Bytes> Finish() override { return source_.Finish(); }

 private:
  ImageSource& source_;
  PixelConverter converter_;
  ImageInfo info_;
  AlignedBuffer<uint8_t> original_;
};

class ConvertedSink final : public ImageSink {
 public:
  ConvertedSink(ImageSink& sink, PixelFormat format) : sink_(sink), format_(format) {}

  Status Begin(const ImageInfo& info) override {
    if (HasFormat(info, format_)) return sink_.Begin(info);
    width_ = info.width;
    return sink_.Begin(converter_.emplace(info, format_).ConvertedInfo());
  }
  Status WriteRows(ByteView rows) override {
    if (!converter_) return sink_.WriteRows(rows);
    // A few rows at a time stay in the cache.
    constexpr size_t kBatchPixels = 1 << 15;
    const size_t batch = RoundUp(kBatchPixels, width_) * converter_->from_pixel_bytes();
    for (size_t at = 0; at < rows.size(); at += batch) {
      const size_t pixels = std::min(batch, rows.size() - at) / converter_->from_pixel_bytes();
      converter_->Convert(&rows[at], pixels, converted_.Reset(pixels * format_.pixel_bytes()));
      COSETTE_TRY(sink_.WriteRows({converted_.data(), converted_.size()}));
    }
    return {};
  }
  Status Finish(ByteView trailing_metadata) override { return sink_.Finish(trailing_metadata); }

 private:
  ImageSink& sink_;
  PixelFormat format_;
  size_t width_ = 0;
  std::optional<PixelConverter> converter_;
  AlignedBuffer<uint8_t> converted_;
};

}  // namespace

PixelFormat PlainFormat(const ImageInfo& info) {
  if (!info.palette.empty()) return {PaletteChunkData(info, "tRNS").empty() ? 3 : 4, 255};
  return {info.format.channels + (TransparentColour(info) ? 1 : 0), info.format.max_value};
}

PixelFormat ContinuousFormat(const ImageInfo& info) {
  const PixelFormat plain = PlainFormat(info);
  return {plain.channels, std::max<uint16_t>(plain.max_value, 255)};
}

bool HasFormat(const ImageInfo& info, PixelFormat format) {
  return info.palette.empty() && info.format == format;
}

std::unique_ptr<ImageSource> ConvertSource(ImageSource& source, PixelFormat format) {
  return std::make_unique<ConvertedSource>(source, format);
}

Image ConvertPixels(const Image& image, PixelFormat format) {
  const size_t pixels = size_t{image.info.width} * image.info.height;
  Image converted{{image.info.width, image.info.height, format, {}, {}},
                  Bytes(pixels * format.pixel_bytes()),
                  {}};
  PixelConverter(image.info, format).Convert(image.pixels.data(), pixels, converted.pixels.data());
  return converted;
}

std::unique_ptr<ImageSink> ConvertSink(ImageSink& sink, PixelFormat format) {
  return std::make_unique<ConvertedSink>(sink, format);
}

}  // namespace cosette
