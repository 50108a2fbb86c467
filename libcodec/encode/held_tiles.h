// Holds coded tiles back until no later one can copy from them. So a file that is written in one
// pass still tells its decoder beforehand which pixels to keep, and asks it to keep no others.
#pragma once

#include <deque>

#include "libcodec/core/container/encoder/writer.h"
#include "libcodec/core/image/tile_grid.h"
#include "libcodec/methods/copies/encoder/encoder.h"

namespace cosette::image {

class HeldTiles {
 public:
  HeldTiles(const TileGrid& grid, ContainerWriter& writer) : grid_(grid), writer_(writer) {}

  // Takes the next tile. `used` is what it copies.
  void Add(CodedTile coded, const copies::Findings& used);
  // Writes the tiles before that one.
  Status WriteBefore(size_t tile);

 private:
  struct Held {
    CodedTile coded;
    copies::Keeping keeping;
  };

  void KeepSource(size_t tile, const copies::Copy& copy);

  const TileGrid& grid_;
  ContainerWriter& writer_;
  std::deque<Held> held_;
  size_t first_ = 0;
};

}  // namespace cosette::image
