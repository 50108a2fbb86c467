// The strips that the encoder keeps in view, and the search for repeats in them.
#pragma once

#include "libcodec/core/image/tile_grid.h"
#include "libcodec/methods/copies/encoder/finder.h"

namespace cosette::image {

class RepeatWindow {
 public:
  explicit RepeatWindow(const ImageInfo& info);

  // How many strips before a tile's own must stay as they are.
  size_t strips() const { return strips_; }
  // No tile after `tile` copies from one before the result.
  size_t FirstSourceAfter(size_t tile) const;

  // Call for each tile in order. `pixels` lies in whole rows of the image.
  copies::Findings Find(size_t tile, const ConstTile& pixels, bool drawn);

 private:
  TileGrid grid_;
  int width_;
  size_t strips_;
  std::vector<const uint8_t*> rows_;
  copies::Finder finder_;
};

}  // namespace cosette::image
