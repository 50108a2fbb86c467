// The plain pipeline: 8x8 blocks of any catalogue transform, lossless or quantised, with only the
// K x K lowest frequencies computed and coded. Tiles do not depend on one another at all.
#pragma once

#include <memory>
#include <string>

#include "libcodec/image/tile.h"

namespace cosette::image {

// What all tiles of a file share.
class BlockSettings {
 public:
  // An empty name means the exact DCT. Refuses a transform that cannot serve.
  static Result<BlockSettings> Create(const std::string& transform, int keep, bool lossless);
  static Result<BlockSettings> Read(ByteReader& reader, bool lossless);
  void Write(Bytes& out) const;

  const std::string& transform() const { return transform_; }
  int keep() const { return keep_; }
  bool lossless() const { return lossless_; }

 private:
  std::string transform_;
  int keep_ = 8;
  bool lossless_ = true;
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

  Status Decode(ByteView payload, const BlockSettings& settings, const Tile& tile);

 private:
  struct Scratch;
  std::unique_ptr<Scratch> scratch_;
};

}  // namespace cosette::image
