#include "libcodec/methods/matches/decoder.h"

#include "libcodec/core/entropy/binary_coder.h"
#include "libcodec/core/image/pixel_words.h"
#include "libcodec/core/image/tile_samples.h"
#include "libcodec/methods/matches/pixel_model.h"

namespace cosette::image {
namespace {

using namespace matches;

template <typename Word>
Status DecodeWords(ByteView payload, PixelTables<Word>& tables, const Tile& tile) {
  ByteReader reader(payload);
  const auto backdrop =
      static_cast<Word>(reader.Fixed(static_cast<int>(tile.format.pixel_bytes())));
  entropy::BinaryDecoder coder(reader.Rest());
  PixelModel model(coder, tables, tile.width, tile.height, tile.format, backdrop);
  for (int y = 0; y < tile.height; ++y) {
    if (model.CodeRow(y) && y > 0) {
      std::memcpy(tile.row(y), tile.row(y - 1), tile.row_bytes());
    } else {
      WordsToRow(model.row(y), tile, y);
    }
  }
  if (!reader.ok() || !coder.at_end())
    return Corrupt("the coded pixels do not end where they should");
  return CheckSamples(tile);
}

class MatchDecoder final : public TileDecoder {
 public:
  Status Decode(ByteView payload, TileSize /*full_size*/, const Tile& tile) override {
    return tile.format.pixel_bytes() <= 4 ? DecodeWords(payload, narrow_, tile)
                                          : DecodeWords(payload, wide_, tile);
  }

 private:
  PixelTables<uint32_t> narrow_;
  PixelTables<uint64_t> wide_;
};

}  // namespace

MadeTileDecoder MakeMatchDecoder(const TileContext& /*context*/) {
  return {std::make_unique<MatchDecoder>()};
}

}  // namespace cosette::image
