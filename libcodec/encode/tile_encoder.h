// Codes one tile by the method that the user's options call for.
#pragma once

#include <optional>

#include "libcodec/encode/lossless_tile.h"
#include "libcodec/methods/blocks/encoder/encoder.h"
#include "libcodec/methods/predicted_blocks/encoder/encoder.h"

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
  // Whether they have been rounded, so that the file is lossy though its tiles are not.
  bool rounded = false;
};

// Keeps scratch memory from tile to tile: use one on each thread.
class TileEncoder {
 public:
  // `hints` serve a plan that is lossless and not in blocks.
  void Encode(const ConstTile& tile, const TilePlan& plan, CodedTile& coded, TileHints hints = {});

 private:
  LosslessEncoder lossless_;
  BlockEncoder blocks_;
  PredictedBlockEncoder lossy_;
  Bytes alpha_samples_;
  CodedTile exact_;
};

}  // namespace cosette::image
