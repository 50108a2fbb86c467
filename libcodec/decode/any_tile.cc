#include "libcodec/decode/any_tile.h"

#include "libcodec/core/image/alpha.h"

namespace cosette::image {

Result<TileDecoder*> AnyTileDecoder::DecoderOf(const MethodRow& row) {
  std::unique_ptr<TileDecoder>& decoder = decoders_[row.id];
  if (!decoder) {
    COSETTE_ASSIGN(decoder, row.make_tile_decoder(context_));
  }
  return decoder.get();
}

Status AnyTileDecoder::DecodeExact(Method method, ByteView payload, const Tile& tile) {
  const Result<const MethodRow*> row = FindMethod(method);
  if (!row.ok() || (*row)->payload != Payload::kExactTile) {
    return Corrupt("the method is not one for lossless images");
  }
  COSETTE_TRY(DecoderOf(**row).status());
  // It is taken out while it works, so that a tile nested by the same method gets another.
  std::unique_ptr<TileDecoder> decoder = std::move(decoders_[method]);
  Status status = decoder->Decode(payload, {tile.width, tile.height}, tile);
  decoders_[method] = std::move(decoder);
  return status;
}

Status AnyTileDecoder::DecodeNested(ByteView nested, const Tile& tile) {
  constexpr int kDeepestNesting = 6;
  if (nested.empty()) return Corrupt("a nested tile is missing");
  if (depth_ == kDeepestNesting) return Corrupt("tiles are nested too deeply");
  ++depth_;
  Status status = DecodeExact(static_cast<Method>(nested[0]), nested.subspan(1), tile);
  --depth_;
  return status;
}

Result<float> AnyTileDecoder::Decode(Method method, ByteView payload, TileSize full_size,
                                     const Tile& tile) {
  COSETTE_ASSIGN(const MethodRow* const row, FindMethod(method));
  if (!context_.coding.empty()) {
    if (row->payload != Payload::kBlockColours) return Corrupt("the method is not the file's");
  } else if (context_.lossless || row->payload != Payload::kLossyColours) {
    COSETTE_TRY(DecodeExact(method, payload, tile));
    return 0.0F;
  }
  COSETTE_ASSIGN(TileDecoder* const decoder, DecoderOf(*row));
  const auto colours = [&](ByteView coded) { return decoder->Decode(coded, full_size, tile); };
  const auto alpha = [&](Method by, ByteView coded, const Tile& to) {
    return DecodeExact(by, coded, to);
  };
  COSETTE_TRY(tile.format.has_alpha() ? DecodeWithAlpha(payload, full_size, context_.pruning(),
                                                        tile, alpha_, alpha, colours)
                                      : colours(payload));
  return decoder->seam_step();
}

}  // namespace cosette::image
