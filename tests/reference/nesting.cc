// docs/format/nesting.md.
#include "tests/reference/format.h"

namespace reference {

void DecodeNested(Span nested, Raster& tile, int depth) {
  Require(depth < 6, "a tile lies too deep");
  Reader in(nested);
  const int method = in.Byte();
  DecodeLossless(method, Reader(in.Rest()), tile, depth + 1);
}

void DecodePalette(Reader in, Raster& tile, int depth) {
  const int count = in.VarintIn(2, 1024);
  Raster colours(count, 1, tile.channels, tile.max_value);
  Raster indices(tile.width, tile.height, 1, count - 1);
  DecodeNested(in.Block(), colours, depth);
  DecodeNested(in.Rest(), indices, depth);
  for (size_t i = 0; i < tile.samples.size(); ++i) {
    tile.samples[i] =
        colours.At(indices.samples[i / tile.channels], 0, static_cast<int>(i % tile.channels));
  }
}

void DecodeDifferences(Reader in, Raster& tile, int depth) {
  const uint64_t across = in.Varint();
  const uint64_t down = in.Varint();
  DecodeNested(in.Rest(), tile, depth);
  const int levels = tile.max_value + 1;
  const auto add_all = [&](int left, int up) {
    for (int y = up; y < tile.height; ++y) {
      for (int x = left; x < tile.width; ++x) {
        for (int c = 0; c < tile.channels; ++c) {
          tile.At(x, y, c) =
              (tile.At(x - left, y - up, c) + tile.At(x, y, c) - (levels >> 1) + levels) % levels;
        }
      }
    }
  };
  if (across > 0) add_all(static_cast<int>(Clamp<uint64_t>(across, 0, tile.width)), 0);
  if (down > 0) add_all(0, static_cast<int>(Clamp<uint64_t>(down, 0, tile.height)));
}

void DecodeCutout(Reader in, Raster& tile, int depth) {
  std::vector<int> colour(tile.channels);
  for (int& sample : colour) sample = static_cast<int>(in.Unsigned(tile.SampleBytes()));
  Raster mask(tile.width, tile.height, 1, 1);
  DecodeNested(in.Block(), mask, depth);
  DecodeNested(in.Rest(), tile, depth);
  for (size_t i = 0; i < tile.samples.size(); ++i) {
    if (mask.samples[i / tile.channels] == 1) tile.samples[i] = colour[i % tile.channels];
    Require(tile.samples[i] <= tile.max_value, "a sample is above the max value");
  }
}

}  // namespace reference
