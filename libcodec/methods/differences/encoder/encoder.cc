#include "libcodec/methods/differences/encoder/encoder.h"

#include "libcodec/core/image/tile_samples.h"

namespace cosette::image::differences {
namespace {

template <typename Sample>
void Subtract(const uint8_t* from, const uint8_t* earlier, int samples, int levels, uint8_t* out) {
  for (int i = 0; i < samples; ++i) {
    const int difference = LoadSample<Sample>(from, i) - LoadSample<Sample>(earlier, i);
    StoreSample(out, i, static_cast<Sample>(Wrapped(difference + NoDifference(levels), levels)));
  }
}

}  // namespace

Tile TakeDifferences(const ConstTile& tile, Distances distances, Bytes& storage) {
  const Tile out = MakeTile(tile.width, tile.height, tile.format, storage);
  const auto subtract = tile.format.sample_bytes() == 1 ? Subtract<uint8_t> : Subtract<uint16_t>;
  const int levels = tile.format.max_value + 1;
  const int samples = tile.width * tile.format.channels;
  const size_t back = distances.across * tile.format.pixel_bytes();
  Bytes down(tile.row_bytes());
  for (int y = 0; y < tile.height; ++y) {
    const uint8_t* row = tile.row(y);
    if (distances.down > 0 && y >= distances.down) {
      subtract(row, tile.row(y - distances.down), samples, levels, down.data());
      row = down.data();
    }
    std::memcpy(out.row(y), row, tile.row_bytes());
    if (back > 0) {
      subtract(row + back, row, samples - distances.across * tile.format.channels, levels,
               out.row(y) + back);
    }
  }
  return out;
}

CodedTile Write(Distances distances, const CodedTile& nested) {
  CodedTile coded{Method::kDifferences, {}};
  ByteWriter(coded.payload).Varint(distances.across);
  ByteWriter(coded.payload).Varint(distances.down);
  AppendNested(nested, coded.payload);
  return coded;
}

}  // namespace cosette::image::differences
