// Images, whole or as a stream of rows.
#pragma once

#include <array>
#include <cstring>

#include "libcodec/base/bytes.h"
#include "libcodec/media/metadata.h"
#include "libtransform/status.h"

namespace cosette {

// Pixels are interleaved: grey, grey and alpha, RGB or RGBA. A sample is one byte, or a native
// uint16_t if max_value is above 255. Rows are not padded.
struct PixelFormat {
  int channels = 0;
  uint16_t max_value = 255;

  size_t sample_bytes() const { return max_value > 255 ? 2 : 1; }
  size_t pixel_bytes() const { return sample_bytes() * channels; }
  int colour_channels() const { return channels < 3 ? 1 : 3; }
  bool has_alpha() const { return channels % 2 == 0; }
  bool operator==(const PixelFormat&) const = default;
};

struct ImageInfo {
  uint32_t width = 0;
  uint32_t height = 0;
  PixelFormat format;
  // RGBA entries. If there are any, the image has one channel, of indices.
  std::vector<std::array<uint8_t, 4>> palette;
  Metadata metadata;

  size_t row_bytes() const { return format.pixel_bytes() * width; }
  bool operator==(const ImageInfo&) const = default;
};

// Rows come and go top to bottom, any whole number of them a call.
class ImageSource {
 public:
  virtual ~ImageSource() = default;
  virtual const ImageInfo& info() const = 0;
  // No sample is above info().format.max_value.
  virtual Status ReadRows(std::span<uint8_t> rows) = 0;
  // After the last row: checks the end of the file and returns its trailing metadata.
  virtual Result<Bytes> Finish() = 0;
};

class ImageSink {
 public:
  virtual ~ImageSink() = default;
  virtual Status Begin(const ImageInfo& info) = 0;
  virtual Status WriteRows(ByteView rows) = 0;
  virtual Status Finish(ByteView trailing_metadata) = 0;
};

struct Image {
  ImageInfo info;
  Bytes pixels;
  Bytes trailing_metadata;

  bool operator==(const Image&) const = default;
};

// Reads an image that the caller keeps alive.
class MemoryImageSource final : public ImageSource {
 public:
  explicit MemoryImageSource(const Image& image) : image_(image) {}

  const ImageInfo& info() const override { return image_.info; }
  Status ReadRows(std::span<uint8_t> rows) override {
    std::memcpy(rows.data(), image_.pixels.data() + offset_, rows.size());
    offset_ += rows.size();
    return {};
  }
  Result<Bytes> Finish() override { return image_.trailing_metadata; }

 private:
  const Image& image_;
  size_t offset_ = 0;
};

class MemoryImageSink final : public ImageSink {
 public:
  Status Begin(const ImageInfo& info) override {
    image_ = {info, {}, {}};
    return {};
  }
  Status WriteRows(ByteView rows) override {
    ByteWriter(image_.pixels).Raw(rows);
    return {};
  }
  Status Finish(ByteView trailing_metadata) override {
    ByteWriter(image_.trailing_metadata).Raw(trailing_metadata);
    return {};
  }
  Image& image() { return image_; }

 private:
  Image image_;
};

}  // namespace cosette
