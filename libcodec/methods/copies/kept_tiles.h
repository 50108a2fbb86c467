// The pixels that a decoder holds for later tiles to copy from: only what the file asks it to.
#pragma once

#include <map>

#include "libcodec/core/image/tile_grid.h"
#include "libcodec/methods/copies/decoder.h"

namespace cosette::image::copies {

class KeptTiles {
 public:
  explicit KeptTiles(const ImageInfo& info)
      : grid_(info), format_(info.format), has_palette_(!info.palette.empty()) {}

  // Makes a tile's copies, and keeps what it asks for. Call in the order of the segments. After
  // an error the tile is still whole, but for grey where a source was lost.
  Status Complete(size_t segment, const CopiedTile& copied, const Tile& tile);

 private:
  struct Kept {
    Rectangle area;  // in the image
    Bytes pixels;
    bool damaged;
  };

  // False if any of the pixels is lost or doubtful.
  bool Fetch(int64_t x, int64_t y, std::span<uint8_t> out);
  void DropBefore(size_t segment);

  TileGrid grid_;
  PixelFormat format_;
  bool has_palette_;
  std::map<size_t, Kept> kept_;
  // The segments of `kept_`, by the last that may use each.
  std::multimap<uint64_t, size_t> expiries_;
  // The one that served last, as the next row is likely to want it too.
  const Kept* recent_ = nullptr;
  uint64_t bytes_ = 0;
};

}  // namespace cosette::image::copies
