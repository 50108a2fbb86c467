#include "libcodec/image/tile_decoder.h"

#include "libcodec/image/samples.h"

namespace cosette::image {

Result<float> TileDecoder::Decode(const Segment& segment, const TileContext& context,
                                  TileSize full_size, const Tile& tile) {
  COSETTE_TRY(segment.damage);
  if (context.blocks && segment.method == Method::kBlocks) {
    COSETTE_TRY(blocks_.DecodeScaled(segment.payload, *context.blocks, full_size.width,
                                     full_size.height, context.pruning(), tile));
  } else if (context.blocks && !context.lossless) {
    return Corrupt("the method is not the file's");
  } else if (!context.lossless && segment.method == Method::kPredictedBlocks) {
    return DecodeLossy(segment.payload, context.scale > 1, tile);
  } else {
    COSETTE_TRY(lossless_.Decode(segment.method, segment.payload, tile));
  }
  return 0.0F;
}

Result<float> TileDecoder::DecodeLossy(ByteView payload, bool rough, const Tile& tile) {
  ByteReader reader(payload);
  if (tile.format.has_alpha()) {
    const auto method = static_cast<Method>(reader.Byte());
    const ByteView alpha = reader.Block();
    if (!reader.ok()) return Corrupt("the alpha channel is cut short");
    COSETTE_TRY(lossless_.Decode(method, alpha, OneChannelTile(tile, alpha_samples_)));
  }
  COSETTE_ASSIGN(const float step, lossy_.Decode(reader.Rest(), tile, rough));
  if (tile.format.has_alpha()) {
    CopyChannel(OneChannelTile(tile, alpha_samples_), 0, tile, tile.format.channels - 1);
  }
  return rough ? 0 : step;
}

}  // namespace cosette::image
