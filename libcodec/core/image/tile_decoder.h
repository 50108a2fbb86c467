// What a method for image tiles gives to the table of methods.
#pragma once

#include <memory>

#include "libcodec/core/image/tile.h"

namespace cosette::image {

// Decodes what AppendNested wrote: a lossless tile by any method.
class NestedDecoder {
 public:
  virtual ~NestedDecoder() = default;
  virtual Status DecodeNested(ByteView nested, const Tile& tile) = 0;
};

// How all tiles of a file are to be decoded.
struct TileContext {
  bool lossless = true;
  // The header's coding field, which only a file of 8x8 blocks has.
  ByteView coding;
  // Above 1 a thumbnail is wanted, and a lossy method may leave out what would not show in it.
  int scale = 1;
  // Outlives the decoders that are made with this context.
  NestedDecoder* nested = nullptr;

  // How many times smaller the tiles themselves come out, through the pruned inverse.
  int pruning() const { return !coding.empty() && !lossless ? scale : 1; }
};

// Serves one file on one thread, and keeps scratch memory from tile to tile.
class TileDecoder {
 public:
  virtual ~TileDecoder() = default;
  // `tile` is context.pruning() times smaller than `full_size`, rounding up.
  virtual Status Decode(ByteView payload, TileSize full_size, const Tile& tile) = 0;
  // The quantiser step by which the last tile's seams are to be smoothed, or zero.
  virtual float seam_step() const { return 0; }
};

using MadeTileDecoder = Result<std::unique_ptr<TileDecoder>>;

}  // namespace cosette::image
