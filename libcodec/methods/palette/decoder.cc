#include "libcodec/methods/palette/decoder.h"

#include "libcodec/core/image/pixel_words.h"
#include "libcodec/core/image/tile_samples.h"

namespace cosette::image {
namespace {

class PaletteDecoder final : public TileDecoder {
 public:
  explicit PaletteDecoder(NestedDecoder& nested) : nested_(nested) {}

  Status Decode(ByteView payload, TileSize /*full_size*/, const Tile& tile) override {
    ByteReader reader(payload);
    const uint64_t count = reader.Varint();
    if (count < 2 || count > kLargestTilePalette) return Corrupt("bad number of colours");
    const Tile colours = MakeTile(static_cast<int>(count), 1, tile.format, colour_storage_);
    COSETTE_TRY(nested_.DecodeNested(reader.Block(), colours));
    const Tile indices = MakeTile(tile.width, tile.height, IndexFormat(count), index_storage_);
    COSETTE_TRY(nested_.DecodeNested(reader.Rest(), indices));

    // No method gives a sample above the max value, so every index has a colour.
    std::vector<uint64_t> words(count);
    std::vector<uint64_t> row(tile.width);
    RowToWords(colours, 0, words.data());
    WithSampleType(indices.format, [&]<typename Index>(Index) {
      for (int y = 0; y < tile.height; ++y) {
        const uint8_t* from = indices.row(y);
        for (size_t x = 0; x < row.size(); ++x) row[x] = words[LoadSample<Index>(from, x)];
        WordsToRow(row.data(), tile, y);
      }
    });
    return {};
  }

 private:
  NestedDecoder& nested_;
  Bytes colour_storage_;
  Bytes index_storage_;
};

}  // namespace

MadeTileDecoder MakePaletteDecoder(const TileContext& context) {
  return {std::make_unique<PaletteDecoder>(*context.nested)};
}

}  // namespace cosette::image
