// A rectangle of pixels inside a strip, and what it is coded as.
#pragma once

#include <algorithm>

#include "libcodec/core/container/method.h"
#include "libcodec/core/image/image.h"

namespace cosette::image {

struct TileSize {
  int width;
  int height;
};

template <typename Byte>
struct BasicTile {
  Byte* pixels = nullptr;
  size_t stride = 0;  // bytes from one row to the next
  int width = 0;
  int height = 0;
  PixelFormat format;

  Byte* row(int y) const { return pixels + y * stride; }
  size_t row_bytes() const { return format.pixel_bytes() * width; }
  size_t pixel_count() const { return static_cast<size_t>(width) * height; }
  operator BasicTile<const Byte>() const { return {pixels, stride, width, height, format}; }
};

using Tile = BasicTile<uint8_t>;
using ConstTile = BasicTile<const uint8_t>;

struct CodedTile {
  Method method{};
  Bytes payload;
};

// A tile of its own in `storage`, whose samples are unspecified.
inline Tile MakeTile(int width, int height, PixelFormat format, Bytes& storage) {
  const size_t stride = format.pixel_bytes() * width;
  storage.resize(std::max(storage.size(), stride * height));
  return {storage.data(), stride, width, height, format};
}

// How a method that leaves part of its work to another holds the outcome.
inline void AppendNested(const CodedTile& nested, Bytes& payload) {
  payload.push_back(static_cast<uint8_t>(nested.method));
  ByteWriter(payload).Raw(nested.payload);
}

}  // namespace cosette::image
