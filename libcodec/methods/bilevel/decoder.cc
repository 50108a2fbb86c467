#include "libcodec/methods/bilevel/decoder.h"

#include "libcodec/core/entropy/binary_coder.h"
#include "libcodec/methods/bilevel/model.h"

namespace cosette::image {
namespace {

class BilevelDecoder final : public TileDecoder {
 public:
  Status Decode(ByteView payload, TileSize /*full_size*/, const Tile& tile) override {
    if (tile.format.channels != 1 || tile.format.max_value != 1)
      return Corrupt("the tile is not bilevel");
    ByteReader reader(payload);
    const uint8_t paper = reader.Byte();
    bool valid = paper <= 1;
    bilevel::FarPixels far{};
    for (auto& [left, up] : far) {
      left = reader.Byte() - bilevel::kFarthest;
      up = reader.Byte();
      valid =
          valid && left <= bilevel::kFarthest && up <= bilevel::kFarthest && (up > 0 || left > 0);
    }
    if (!valid) return Corrupt("bad parameters of a bilevel tile");
    entropy::BinaryDecoder coder(reader.Rest());
    bilevel::Model model(coder, tables_, tile.width, tile.height, paper, far);
    for (int y = 0; y < tile.height; ++y) {
      model.CodeRow(y);
      std::memcpy(tile.row(y), model.row(y), tile.width);
    }
    return reader.ok() && coder.at_end() ? Status()
                                         : Corrupt("the coded pixels do not end where they should");
  }

 private:
  bilevel::Tables tables_;
};

}  // namespace

MadeTileDecoder MakeBilevelDecoder(const TileContext& /*context*/) {
  return {std::make_unique<BilevelDecoder>()};
}

}  // namespace cosette::image
