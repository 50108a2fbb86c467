// docs/format/lossy-images.md: a tile, and the stages that decode it.
#pragma once

#include <algorithm>
#include <array>

#include "tests/reference/format.h"

namespace reference::lossy {

constexpr int kPlanar = 64;
constexpr int kFlat = 65;

enum class Basis { kCosine, kSine, kIdentity };

template <typename Value>
class Grid {
 public:
  Grid() = default;
  Grid(int width, int height)
      : width_(width), height_(height), values_(static_cast<size_t>(width) * height) {}

  int width() const { return width_; }
  int height() const { return height_; }
  bool Has(int x, int y) const { return x >= 0 && x < width_ && y >= 0 && y < height_; }
  Value& operator()(int x, int y) { return values_[Index(x, y)]; }
  const Value& operator()(int x, int y) const { return values_[Index(x, y)]; }

 private:
  size_t Index(int x, int y) const {
    if (!Has(x, y)) throw std::logic_error("a place is outside its grid");
    return static_cast<size_t>(y) * width_ + x;
  }

  int width_ = 0;
  int height_ = 0;
  std::vector<Value> values_;
};

using Plane = Grid<float>;

struct Block {
  int w() const { return 1 << lw; }
  int h() const { return 1 << lh; }
  int Frequency(int u, int v) const { return 64 * u / w() + 64 * v / h(); }

  int x = 0;
  int y = 0;
  int lw = 6;
  int lh = 6;
  int right = 64;
  int below = 0;
};

// What a leaf holds for one of its planes.
struct LeafPlane {
  int gain_index = 0;
  int count = 0;
  Grid<int> levels;
};

// As constructed, it is the neighbour outside the tile.
struct Leaf : Block {
  bool IsDirectional() const { return mode < kPlanar; }
  bool HasLevels() const { return planes[0].count > 0 || planes[1].count > 0; }

  int mode = kPlanar;
  int direction = 47;
  std::array<LeafPlane, 2> planes;  // luma uses the first
  Basis along_rows = Basis::kCosine;
  Basis along_columns = Basis::kCosine;
  float step = 1;
};

struct Group {
  const Leaf& LeafAt(int x, int y) const {
    static const Leaf outside;
    return x < 0 || y < 0 ? outside : leaves.at(leaf_numbers(x / 4, y / 4));
  }

  std::vector<Leaf> leaves;  // in coding order
  Grid<int> leaf_numbers;    // for each 4x4 square
  float slope = 0;
  std::vector<Plane> planes;
};

struct Tile {
  int width = 0;
  int height = 0;
  bool opponent = false;
  bool steps_adapt = false;
  int deringed_groups = 0;
  float step = 0;
  std::vector<Group> groups;
};

void ReadTrees(Span raw_bits, Span symbols, Tile& tile);
Plane Predict(const Tile& tile, const Plane& samples, const Leaf& leaf);
void Reconstruct(Tile& tile);
void Deblock(const Group& group, Plane& samples);
void Dering(const Tile& tile, int group, Plane& samples);

// Fills pixels whose shape is set, and returns the tile's `unit`.
float DecodeTile(Reader in, Raster& pixels);

// Where a tile of this method is in the image.
struct PlacedTile {
  int left = 0;
  int top = 0;
  int width = 0;
  int height = 0;
  float unit = 0;
};

// `tiles` are all those of this method, in raster order.
void SmoothBorders(const std::vector<PlacedTile>& tiles, Raster& image);

}  // namespace reference::lossy
