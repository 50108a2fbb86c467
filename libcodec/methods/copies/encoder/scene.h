// A tile and the pixels around it that it may copy from.
#pragma once

#include "libcodec/core/image/tile.h"

namespace cosette::image::copies {

struct Scene {
  // A tile that may copy from itself alone.
  static Scene Of(const ConstTile& tile, std::vector<const uint8_t*>& storage) {
    storage.resize(tile.height);
    for (int y = 0; y < tile.height; ++y) storage[y] = tile.row(y);
    return {tile, 0, 0, tile.width, 0, 0, storage};
  }

  // Counted from the tile's corner, here and below.
  const uint8_t* at(int x, int y) const {
    return rows[y - first_y] + static_cast<size_t>(left + x) * tile.format.pixel_bytes();
  }
  // Where the pixels that may be copied end in a row, which is at `first_x` if there are none. The
  // tile's own are open only to a copy that looks back.
  int EndOfSources(int y, bool looks_back) const {
    if (y < first_y || y >= tile.height) return first_x;
    return y < 0 ? image_width - left : looks_back ? tile.width : 0;
  }

  ConstTile tile;
  // The tile's corner in the image.
  int left;
  int top;
  int image_width;
  // Neither is above 0.
  int first_x;
  int first_y;
  // Whole rows of the image, from `first_y` to the tile's last.
  std::span<const uint8_t* const> rows;
};

}  // namespace cosette::image::copies
