// The plain pipeline: 8x8 blocks of any catalogue transform, lossless or quantised, with only the
// K x K lowest frequencies computed and coded. Tiles do not depend on one another at all.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "libcodec/image/tile.h"
#include "libtransform/block_transform.h"

namespace cosette::image {

// What all tiles of a file share.
class BlockSettings {
 public:
  // An empty name means the exact DCT. Refuses a transform that cannot serve.
  static Result<BlockSettings> Create(const std::string& transform, int keep, bool lossless,
                                      PixelFormat format);
  static Result<BlockSettings> Read(ByteReader& reader, bool lossless, PixelFormat format);
  void Write(Bytes& out) const;

  const std::string& transform() const { return kernel_.name(); }
  int keep() const { return kernel_.keep(); }
  bool lossless() const { return lossless_; }
  // The exact DCT is made lossless by lifting whole blocks, on its real-valued kernel.
  bool lifts_blocks() const { return lossless_ && transform() == "dct"; }
  const transform::BlockTransform& kernel() const { return kernel_; }

 private:
  BlockSettings(transform::BlockTransform kernel, bool lossless)
      : kernel_(std::move(kernel)), lossless_(lossless) {}

  transform::BlockTransform kernel_;
  bool lossless_;
};

// The quantiser step of a quality from 1 to 100, in levels of an 8-bit sample. Any positive step
// may be used; sizes fall smoothly as it grows.
float BlockStep(double quality);

// Both classes keep scratch memory from tile to tile: use one on each thread.
class BlockEncoder {
 public:
  BlockEncoder();
  ~BlockEncoder();

  // Lossless settings ignore `step`. Alpha is always exact.
  void Encode(const ConstTile& tile, const BlockSettings& settings, float step, CodedTile& coded);

 private:
  struct Scratch;
  std::unique_ptr<Scratch> scratch_;
};

class BlockDecoder {
 public:
  BlockDecoder();
  ~BlockDecoder();

  Status Decode(ByteView payload, const BlockSettings& settings, const Tile& tile) {
    return DecodeScaled(payload, settings, tile.width, tile.height, 1, tile);
  }
  // Decodes a tile of `width` x `height` into `small`, which is `scale` (1, 2, 4 or 8) times
  // smaller, rounding up. Above 1 the settings must be lossy; the inverse is then pruned.
  Status DecodeScaled(ByteView payload, const BlockSettings& settings, int width, int height,
                      int scale, const Tile& small);

 private:
  struct Scratch;
  std::unique_ptr<Scratch> scratch_;
};

}  // namespace cosette::image
