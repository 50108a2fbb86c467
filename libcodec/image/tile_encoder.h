// Codes one tile by the method that the user's options call for.
#pragma once

#include <optional>

#include "libcodec/image/block/block_coder.h"
#include "libcodec/image/lossless/lossless_coder.h"
#include "libcodec/image/lossy/lossy_coder.h"

namespace cosette::image {

// How all tiles of a file are to be coded.
struct TilePlan {
  bool lossless = true;
  // Set for the plain pipeline, which takes from `settings` only the step, and the effort for
  // alpha.
  std::optional<BlockSettings> blocks;
  LossySettings settings;
  // Whether the samples are indices into a palette.
  bool indexed = false;
};

// Keeps scratch memory from tile to tile: use one on each thread.
class TileEncoder {
 public:
  void Encode(const ConstTile& tile, const TilePlan& plan, CodedTile& coded);

 private:
  void AppendAlpha(const ConstTile& tile, int effort, Bytes& payload);

  LosslessEncoder lossless_;
  BlockEncoder blocks_;
  LossyEncoder lossy_;
  Bytes alpha_samples_;
  CodedTile exact_;
};

}  // namespace cosette::image
