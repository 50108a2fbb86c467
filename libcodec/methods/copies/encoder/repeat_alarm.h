// Tells, from a few thousand samples of each tile, whether a search for repeats is worth its time.
#pragma once

#include "libcodec/core/image/tile.h"

namespace cosette::image::copies {

class RepeatAlarm {
 public:
  // For about so many pixels to be remembered.
  void Reset(size_t pixels);
  // Whether some hundredths of the tile repeat detail of this tile, or of one that it saw before.
  bool Sounds(const ConstTile& tile);

 private:
  bool PatchesRepeat(const ConstTile& tile);
  bool RowsRepeat(const ConstTile& tile);

  std::vector<uint16_t> prints_;
  int bits_ = 0;
};

}  // namespace cosette::image::copies
