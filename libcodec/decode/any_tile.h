// Decodes a tile by the method that its segment names.
#pragma once

#include <map>

#include "libcodec/decode/methods.h"

namespace cosette::image {

// Keeps each method's scratch memory from tile to tile: use one on each thread.
class AnyTileDecoder final : public NestedDecoder {
 public:
  explicit AnyTileDecoder(const TileContext& context) : context_(context) {
    context_.nested = this;
  }
  AnyTileDecoder(const AnyTileDecoder&) = delete;
  AnyTileDecoder& operator=(const AnyTileDecoder&) = delete;

  // Returns the quantiser step by which the tile's seams are to be smoothed, or zero.
  Result<float> Decode(Method method, ByteView payload, TileSize full_size, const Tile& tile);
  Status DecodeNested(ByteView nested, const Tile& tile) override;

 private:
  Result<TileDecoder*> DecoderOf(const MethodRow& row);
  Status DecodeExact(Method method, ByteView payload, const Tile& tile);

  TileContext context_;
  std::map<Method, std::unique_ptr<TileDecoder>> decoders_;
  Bytes alpha_;
  int depth_ = 0;
};

}  // namespace cosette::image
