#include "libcodec/methods/differences/decoder.h"

#include "libcodec/core/image/tile_samples.h"
#include "libcodec/methods/differences/distances.h"

namespace cosette::image {
namespace {

template <typename Sample>
void SumDifferences(const Tile& tile, differences::Distances distances) {
  const int levels = tile.format.max_value + 1;
  const int back = distances.across * tile.format.channels;
  const int samples = tile.width * tile.format.channels;
  const auto add = [=](uint8_t* row, int i, int earlier) {
    const int sum = LoadSample<Sample>(row, i) + earlier - differences::NoDifference(levels);
    StoreSample(row, i, static_cast<Sample>(differences::Wrapped(sum, levels)));
  };
  for (int y = 0; y < tile.height; ++y) {
    uint8_t* row = tile.row(y);
    for (int i = back; back > 0 && i < samples; ++i) add(row, i, LoadSample<Sample>(row, i - back));
    if (distances.down > 0 && y >= distances.down) {
      const uint8_t* above = tile.row(y - distances.down);
      for (int i = 0; i < samples; ++i) add(row, i, LoadSample<Sample>(above, i));
    }
  }
}

class DifferenceDecoder final : public TileDecoder {
 public:
  explicit DifferenceDecoder(NestedDecoder& nested) : nested_(nested) {}

  Status Decode(ByteView payload, TileSize /*full_size*/, const Tile& tile) override {
    ByteReader reader(payload);
    const auto distance = [&](int side) {
      return static_cast<int>(std::min<uint64_t>(reader.Varint(), side));
    };
    const differences::Distances distances{distance(tile.width), distance(tile.height)};
    COSETTE_TRY(nested_.DecodeNested(reader.Rest(), tile));
    WithSampleType(tile.format,
                   [&]<typename Sample>(Sample) { SumDifferences<Sample>(tile, distances); });
    return {};
  }

 private:
  NestedDecoder& nested_;
};

}  // namespace

MadeTileDecoder MakeDifferenceDecoder(const TileContext& context) {
  return {std::make_unique<DifferenceDecoder>(*context.nested)};
}

}  // namespace cosette::image
