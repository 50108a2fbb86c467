// A rectangle of a tile that repeats earlier pixels.
#pragma once

#include <cstdint>
#include <vector>

namespace cosette::image::copies {

struct Copy {
  // Within the tile.
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
  // The source's corner, counted from the tile's. It may lie in another tile.
  int from_x = 0;
  int from_y = 0;

  // Whether each pixel's source comes before it, were both in the same tile.
  bool looks_back() const { return from_y < y || (from_y == y && from_x < x); }
};

using Copies = std::vector<Copy>;

// These bound a decoder's time and memory.
constexpr int kFarthestSource = 1 << 24;
constexpr int kMostCover = 2;  // the copies' areas together, in tiles
constexpr uint64_t kMostKeptBytes = uint64_t{1} << 26;

}  // namespace cosette::image::copies
