// Writes Method::kCutout.
#pragma once

#include "libcodec/core/image/tile.h"

namespace cosette::image::cutout {

// Keeps scratch memory from tile to tile.
class CutoutEncoder {
 public:
  // Whether a tile of one deep channel has holes: a value that most of the large steps lead to.
  bool Begin(const ConstTile& tile);

  // The two tiles to be nested.
  const ConstTile& mask() const { return mask_; }
  const ConstTile& filled() const { return filled_; }

  CodedTile Write(const CodedTile& mask, const CodedTile& filled) const;

 private:
  void Split(const ConstTile& tile);

  uint16_t hole_ = 0;
  ConstTile mask_;
  ConstTile filled_;
  Bytes mask_storage_;
  Bytes filled_storage_;
};

}  // namespace cosette::image::cutout
