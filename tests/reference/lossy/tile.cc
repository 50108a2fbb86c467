// docs/format/lossy-images.md: a tile's fields, and its pixels.
#include "tests/reference/lossy/tile.h"

namespace reference::lossy {
namespace {

Group EmptyGroup(const Tile& tile, int planes, int slope) {
  const int columns = (tile.width + 3) / 4;
  const int rows = (tile.height + 3) / 4;
  Group group;
  group.leaf_numbers = Grid<int>(columns, rows);
  group.slope = static_cast<float>(slope) / 16;
  group.planes.assign(planes, Plane(4 * columns, 4 * rows));
  return group;
}

Tile ReadFields(Reader& in, const Raster& pixels) {
  Tile tile;
  tile.width = pixels.width;
  tile.height = pixels.height;
  const int flags = in.Byte();
  tile.opponent = (flags & 1) != 0;
  tile.steps_adapt = (flags & 2) != 0;
  tile.deringed_groups = flags >> 3;
  Require(tile.deringed_groups <= 2, "unknown flag");
  const auto c = static_cast<int32_t>(in.Unsigned(2));
  tile.step = std::bit_cast<float>(std::bit_cast<int32_t>(0x1p-11F) + (c << 12));
  Require(tile.step <= 0x1p12F, "the step is too large");
  const int luma_slope = (flags & 4) != 0 ? in.Byte() : 0;
  const int chroma_slope = (flags & 4) != 0 ? in.Byte() : 0;
  tile.groups.push_back(EmptyGroup(tile, 1, luma_slope));
  if (pixels.channels >= 3) tile.groups.push_back(EmptyGroup(tile, 2, chroma_slope));
  return tile;
}

void WritePixels(const Tile& tile, float unit, Raster& pixels) {
  using Matrix = std::array<std::array<float, 2>, 3>;
  constexpr Matrix kOrthonormal = {
      {{39.0F / 32, -45.0F / 64}, {0, 45.0F / 32}, {-39.0F / 32, -45.0F / 64}}};
  constexpr Matrix kOpponent = {
      {{47.0F / 32, -3.0F / 16}, {-5.0F / 8, -3.0F / 16}, {0, 35.0F / 16}}};
  const bool colour = tile.groups.size() == 2;
  const auto most = static_cast<float>(pixels.max_value);
  for (int channel = 0; channel < (colour ? 3 : 1); ++channel) {
    const auto [m1, m2] = (tile.opponent ? kOpponent : kOrthonormal)[channel];
    for (int y = 0; y < tile.height; ++y) {
      for (int x = 0; x < tile.width; ++x) {
        float value = tile.groups[0].planes[0](x, y) * unit;
        if (colour) {
          value += tile.groups[1].planes[0](x, y) * (m1 * unit);
          value += tile.groups[1].planes[1](x, y) * (m2 * unit);
        }
        pixels.At(x, y, channel) = static_cast<int>(Clamp(value + (most + 1) * 0.5F, 0.0F, most));
      }
    }
  }
}

}  // namespace

float DecodeTile(Reader in, Raster& pixels) {
  if (pixels.IsAlpha(pixels.channels - 1)) DecodeAlpha(in, pixels);
  Tile tile = ReadFields(in, pixels);
  const Span raw_bits = in.Block();
  ReadTrees(raw_bits, in.Rest(), tile);
  Reconstruct(tile);
  for (int group = 0; group < std::ssize(tile.groups); ++group) {
    for (Plane& samples : tile.groups[group].planes) {
      Deblock(tile.groups[group], samples);
      if (group < tile.deringed_groups) Dering(tile, group, samples);
    }
  }
  const float unit = tile.step * static_cast<float>(pixels.max_value) / 255;
  WritePixels(tile, unit, pixels);
  return unit;
}

}  // namespace reference::lossy
