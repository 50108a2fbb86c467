#include "libcodec/methods/cutout/decoder.h"

#include "libcodec/core/image/tile_samples.h"

namespace cosette::image {
namespace {

class CutoutDecoder final : public TileDecoder {
 public:
  explicit CutoutDecoder(NestedDecoder& nested) : nested_(nested) {}

  Status Decode(ByteView payload, TileSize /*full_size*/, const Tile& tile) override {
    ByteReader reader(payload);
    const ByteView colour = reader.Raw(tile.format.pixel_bytes());
    const Tile mask = MakeTile(tile.width, tile.height, {1, 1}, mask_);
    COSETTE_TRY(nested_.DecodeNested(reader.Block(), mask));
    COSETTE_TRY(nested_.DecodeNested(reader.Rest(), tile));
    for (int y = 0; y < tile.height; ++y) {
      for (int x = 0; x < tile.width; ++x) {
        if (mask.row(y)[x] != 0) std::ranges::copy(colour, tile.row(y) + x * colour.size());
      }
    }
    return CheckSamples(tile);
  }

 private:
  NestedDecoder& nested_;
  Bytes mask_;
};

}  // namespace

MadeTileDecoder MakeCutoutDecoder(const TileContext& context) {
  return {std::make_unique<CutoutDecoder>(*context.nested)};
}

}  // namespace cosette::image
