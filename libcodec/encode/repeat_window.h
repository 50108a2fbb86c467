// The strips that the encoder keeps in view, and the search for repeats in them.
#pragma once

#include "libcodec/core/image/tile_grid.h"
#include "libcodec/methods/copies/encoder/finder.h"

namespace cosette::image {

// Fresh memory costs a photograph more time than the search does. So unless it is `wide` from the
// start, the window stays narrow until a tile looks drawn or shows a sign of repeats.
class RepeatWindow {
 public:
  RepeatWindow(const ImageInfo& info, bool wide);

  // How many strips before the next tile's own must stay as they are.
  size_t strips() const { return strips_; }
  // Neither the next tile nor any later one copies from a tile before this.
  size_t first_source() const { return first_source_; }

  // Call for each tile in order. `pixels` lies in whole rows of the image.
  copies::Findings Find(size_t tile, const ConstTile& pixels, bool drawn);

 private:
  void MoveTo(size_t tile);

  TileGrid grid_;
  int width_;
  size_t most_strips_;
  size_t strips_;
  size_t first_source_ = 0;
  // From the strip of the first source on.
  std::vector<const uint8_t*> rows_;
  copies::Finder finder_;
};

}  // namespace cosette::image
