// Lossless coding of one tile, by whichever method makes it smallest.
#pragma once

#include <memory>

#include "libcodec/core/image/tile.h"

namespace cosette::image {

// Keeps scratch memory from tile to tile: use one on each thread.
class LosslessEncoder {
 public:
  LosslessEncoder();
  ~LosslessEncoder();

  // `indexed` says that the samples are indices into a palette.
  void Encode(const ConstTile& tile, int effort, CodedTile& coded, bool indexed = false);

 private:
  struct Scratch;
  std::unique_ptr<Scratch> scratch_;
};

}  // namespace cosette::image
