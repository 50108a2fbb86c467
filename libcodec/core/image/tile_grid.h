// How an image is cut into strips, and strips into tiles. Segments follow in raster order.
#pragma once

#include <algorithm>
#include <memory>
#include <string>

#include "cosette/options.h"
#include "libcodec/core/host.h"
#include "libcodec/core/image/tile.h"
#include "libtransform/aligned_buffer.h"

namespace cosette::image {

constexpr size_t kStripHeight = 256;
constexpr size_t kMaxTileWidth = 1024;

class TileGrid {
 public:
  // Tiles are as equal as multiples of 64 allow, so that none is a sliver. Strips and views are
  // `scale` times smaller than the image, rounding up.
  explicit TileGrid(const ImageInfo& info, size_t scale = 1)
      : width_(info.width),
        height_(info.height),
        format_(info.format),
        columns_(CeilDiv(width_, kMaxTileWidth)),
        tile_width_(RoundUp(CeilDiv(width_, columns_), 64)),
        scale_(scale),
        file_columns_(columns_) {}

  // The grid of just the tiles that touch `area`, which starts within the image.
  TileGrid Around(const Rectangle& area) const {
    TileGrid part = *this;
    part.left_ = area.x / tile_width_ * tile_width_;
    part.top_ = area.y / kStripHeight * kStripHeight;
    part.width_ = std::min(RoundUp(size_t{area.x} + area.width, tile_width_), width_) - part.left_;
    part.height_ =
        std::min(RoundUp(size_t{area.y} + area.height, kStripHeight), height_) - part.top_;
    part.columns_ = CeilDiv(part.width_, tile_width_);
    return part;
  }
  // What the tiles cover, at full size.
  Rectangle area() const {
    return {static_cast<uint32_t>(left_), static_cast<uint32_t>(top_),
            static_cast<uint32_t>(width_), static_cast<uint32_t>(height_)};
  }
  // The tile's place among the file's segments.
  size_t segment(size_t tile) const {
    return (top_ + top(tile)) / kStripHeight * file_columns_ + (left_ + left(tile)) / tile_width_;
  }

  // Where the tile lies in the image, at full size.
  Rectangle place(size_t tile) const {
    return {static_cast<uint32_t>(left_ + left(tile)), static_cast<uint32_t>(top_ + top(tile)),
            static_cast<uint32_t>(width(tile)), static_cast<uint32_t>(height(tile))};
  }
  // The segment that holds a pixel of the image.
  size_t SegmentAt(size_t x, size_t y) const {
    return y / kStripHeight * file_columns_ + x / tile_width_;
  }

  size_t columns() const { return columns_; }
  size_t tile_count() const { return columns_ * CeilDiv(height_, kStripHeight); }
  // For work that holds `bytes_per_sample` of its tile.
  int UsefulThreads(const Host& host, int requested, size_t bytes_per_sample) const {
    const size_t samples = width(0) * height(0) * format_.channels;
    const int threads = host.Threads(requested, bytes_per_sample * samples);
    return static_cast<int>(std::min<size_t>(threads, tile_count()));
  }
  bool starts_strip(size_t tile) const { return tile % columns_ == 0; }
  bool ends_strip(size_t tile) const { return starts_strip(tile + 1); }
  size_t strip_bytes(size_t tile) const { return stride() * CeilDiv(height(tile), scale_); }
  TileSize full_size(size_t tile) const {
    return {static_cast<int>(width(tile)), static_cast<int>(height(tile))};
  }

  // The tile's pixels, given those of its strip.
  Tile View(size_t tile, uint8_t* strip) const {
    return {strip + left(tile) / scale_ * format_.pixel_bytes(), stride(),
            static_cast<int>(CeilDiv(width(tile), scale_)),
            static_cast<int>(CeilDiv(height(tile), scale_)), format_};
  }

  // Such as "tile 3 (1024x256 at 0,256)".
  std::string Describe(size_t tile) const {
    return "tile " + std::to_string(segment(tile) + 1) + " (" + std::to_string(width(tile)) + "x" +
           std::to_string(height(tile)) + " at " + std::to_string(left_ + left(tile)) + "," +
           std::to_string(top_ + top(tile)) + ")";
  }

 private:
  size_t stride() const { return CeilDiv(width_, scale_) * format_.pixel_bytes(); }
  size_t left(size_t tile) const { return tile % columns_ * tile_width_; }
  size_t top(size_t tile) const { return tile / columns_ * kStripHeight; }
  size_t width(size_t tile) const { return std::min(tile_width_, width_ - left(tile)); }
  size_t height(size_t tile) const { return std::min(kStripHeight, height_ - top(tile)); }

  size_t width_;
  size_t height_;
  PixelFormat format_;
  size_t columns_;
  size_t tile_width_;
  size_t scale_;
  size_t file_columns_;
  size_t left_ = 0;
  size_t top_ = 0;
};

// Strip buffers, reused so that their pages stay mapped. A strip is shared by its tiles' slots.
class StripPool {
 public:
  // `slots` is the pipeline's slot count: no more tiles than that are ever in flight.
  StripPool(const TileGrid& grid, size_t slots) : grid_(grid), slots_(slots) {}

  // Call for each tile in order; returns the pixels of the tile's strip. Of the strips before it,
  // `spared` are left as they are.
  std::span<uint8_t> StripOf(size_t tile, size_t spared = 0) {
    if (grid_.starts_strip(tile)) {
      const auto idle = [&](const Strip& strip) {
        return strip.last_tile + std::max(slots_, spared * grid_.columns() + 1) <= tile;
      };
      current_ = std::find_if(strips_.begin(), strips_.end(), idle) - strips_.begin();
      if (current_ == strips_.size()) strips_.emplace_back();
      strips_[current_].pixels.Reset(grid_.strip_bytes(tile));
    }
    Strip& strip = strips_[current_];
    strip.last_tile = tile;
    return {strip.pixels.data(), strip.pixels.size()};
  }

 private:
  struct Strip {
    AlignedBuffer<uint8_t> pixels;
    size_t last_tile = 0;
  };

  const TileGrid& grid_;
  size_t slots_;
  std::vector<Strip> strips_;
  size_t current_ = 0;
};

}  // namespace cosette::image
