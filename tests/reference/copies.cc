// docs/format/copies.md.
#include <algorithm>
#include <array>

#include "tests/reference/entropy.h"

namespace reference {
namespace {

struct Copy {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
  int from_x = 0;
  int from_y = 0;
};

class CopyList {
 public:
  CopyList(Span stream, const Raster& tile) : coder_(stream), tile_(tile) {}

  Copy Next() {
    const bool first = shapes_.empty();
    const bool known = !first && Bit(0, 0, static_cast<int>(history_ & 7), last_shape_);
    history_ = 2 * history_ + known;
    const int name = known ? KnownShape() : 0;
    if (!known) {
      const int width = Bit(2, 0, last_.width, 0) ? tile_.width : Positive(2, last_.width, 0);
      const int height = Bit(3, 0, last_.height, 0) ? tile_.height : Positive(3, last_.height, 0);
      shapes_.push_back({width, height, -height});
    }
    const int number = known ? name : static_cast<int>(shapes_.size());
    Shape& shape = shapes_[number - 1];

    const int gap = Signed(4, name, last_shape_);
    const bool new_line = gap < -32;
    const int drop = new_line ? Signed(5, 2, 0) : Signed(5, known, name);
    const int x = last_.x + last_.width + gap;
    const int y = baseline_ + shape.lift + drop;
    if (new_line || first || std::abs(drop) > 32) {
      baseline_ += drop;
    } else {
      shape.lift += drop;
    }

    if (!known) {
      int left = last_.x - last_.from_x;
      int up = last_.y - last_.from_y;
      if (first || !Bit(6, 0, 0, 0)) {
        up = Signed(7, 0, up);
        left = Signed(8, up, left);
      }
      shape.from_x = x - left;
      shape.from_y = y - up;
    }
    last_shape_ = number;
    return last_ = {x, y, shape.width, shape.height, shape.from_x, shape.from_y};
  }

  void Finish() const { coder_.Finish(); }

 private:
  struct Shape {
    int width;
    int height;
    int lift;
    int from_x = 0;
    int from_y = 0;
  };

  bool Bit(int f, int node, int a, int b) {
    const auto counter = [&](int i, int c) {
      const uint64_t key =
          (static_cast<uint64_t>(64 * node + 4 * f + i) << 32) + static_cast<uint32_t>(c);
      return &counters_[(key ^ key >> 29) * 0x9E3779B97F4A7C15 >> 49];
    };
    return coder_.Decode(mixers_[f], {counter(0, 0), counter(1, a), counter(2, b)});
  }

  int KnownShape() {
    const int count = static_cast<int>(shapes_.size());
    int index = 0;
    for (int b = 1 << (Width(count) - 1); b > 0; b /= 2) {
      if (index + b < count && Bit(1, index + b, last_shape_, 0)) index += b;
    }
    return index + 1;
  }

  int Positive(int f, int a, int b) {
    int n = 1;
    while (n < 26 && Bit(f, 2 + n, a, b)) ++n;
    int value = 1;
    for (int i = 1; i < n; ++i) value = 2 * value + Bit(f, 32 * (value % 4096) + n + 32, a, b);
    return value;
  }

  int Signed(int f, int a, int b) {
    if (Bit(f, 0, a, b)) return 0;
    return Bit(f, 1, a, b) ? -Positive(f, a, b) : Positive(f, a, b);
  }

  BinaryDecoder coder_;
  const Raster& tile_;
  std::vector<Shape> shapes_;
  Copy last_;
  int last_shape_ = 0;
  int baseline_ = 0;
  unsigned history_ = 0;
  std::vector<Counter> counters_ = std::vector<Counter>(1 << 15);
  std::array<Mixer, 9> mixers_;
};

std::vector<Copy> ReadCopies(Reader& in, const Raster& tile) {
  std::vector<Copy> copies(in.VarintIn(0, tile.width * tile.height / 4 + 1));
  if (copies.empty()) return copies;
  CopyList list(in.Block(), tile);
  int area = 0;
  for (Copy& copy : copies) {
    const auto [x, y, width, height, from_x, from_y] = copy = list.Next();
    Require(x >= 0 && y >= 0 && x + width <= tile.width && y + height <= tile.height,
            "a copy is not within the tile");
    Require(std::abs(from_x) <= 1 << 24 && std::abs(from_y) <= 1 << 24, "a source is too far");
    const bool overlaps =
        from_x < tile.width && from_x > -width && from_y < tile.height && from_y > -height;
    Require(!overlaps || std::pair(from_y, from_x) < std::pair(y, x), "a copy looks ahead");
    area += width * height;
    Require(area <= 2 * tile.width * tile.height, "the copies are too large");
  }
  list.Finish();
  return copies;
}

void SetOpenPixels(Reader& in, const std::vector<Copy>& copies, Raster& tile, int depth) {
  Raster covered(tile.width, tile.height, 1, 1);
  for (const Copy& copy : copies) {
    for (int y = copy.y; y < copy.y + copy.height; ++y)
      std::fill_n(&covered.At(copy.x, y, 0), copy.width, 1);
  }
  std::vector<std::pair<int, int>> open;
  // At first 1 for each that has an open pixel, one place late; then its place in the grid.
  std::vector<int> columns(tile.width + 1);
  std::vector<int> rows(tile.height + 1);
  for (int y = 0; y < tile.height; ++y) {
    for (int x = 0; x < tile.width; ++x) {
      if (covered.At(x, y, 0) == 1) continue;
      open.emplace_back(x, y);
      columns[x + 1] = rows[y + 1] = 1;
    }
  }
  if (open.empty()) return Require(in.AtEnd(), "a remainder is needless");
  for (std::vector<int>* places : {&columns, &rows}) {
    for (size_t i = 1; i < places->size(); ++i) (*places)[i] += (*places)[i - 1];
  }

  const int layout = in.Byte();
  Require(layout <= 1, "unknown layout");
  const int count = static_cast<int>(open.size());
  const int height = layout == 0 ? rows.back() : CeilDivide(count, columns.back());
  const int width = layout == 0 ? columns.back() : CeilDivide(count, height);
  Raster remainder(width, height, tile.channels, tile.max_value);
  DecodeNested(in.Rest(), remainder, depth);
  for (int i = 0; i < count; ++i) {
    const auto [x, y] = open[i];
    const int* pixel = layout == 0 ? &remainder.At(columns[x], rows[y], 0)
                                   : &remainder.At(i % width, i / width, 0);
    std::copy_n(pixel, tile.channels, &tile.At(x, y, 0));
  }
}

const int* KeptPixel(Neighbourhood& around, int x, int y) {
  for (Neighbourhood::Kept& kept : around.kept) {
    const int column = around.left + x - kept.left;
    const int row = around.top + y - kept.top;
    if (column >= 0 && column < kept.pixels.width && row >= 0 && row < kept.pixels.height)
      return &kept.pixels.At(column, row, 0);
  }
  throw Invalid("a source is not kept");
}

}  // namespace

void DecodeCopies(Reader in, Raster& tile, int depth, Neighbourhood* neighbourhood) {
  Neighbourhood none;
  Neighbourhood& around = neighbourhood != nullptr ? *neighbourhood : none;
  std::erase_if(around.kept, [&](const Neighbourhood::Kept& kept) {
    return kept.last_segment < around.segment;
  });
  const int keep = in.VarintIn(0, neighbourhood != nullptr ? 4096 : 0);
  Copy part;
  if (keep > 0) {
    part.x = in.VarintIn(0, tile.width - 1);
    part.y = in.VarintIn(0, tile.height - 1);
    part.width = in.VarintIn(1, tile.width - part.x);
    part.height = in.VarintIn(1, tile.height - part.y);
  }
  std::vector<Copy> copies = ReadCopies(in, tile);
  SetOpenPixels(in, copies, tile, depth);
  std::ranges::stable_sort(copies, {}, &Copy::x);
  for (int y = 0; y < tile.height; ++y) {
    for (const Copy& copy : copies) {
      for (int i = 0; y >= copy.y && y < copy.y + copy.height && i < copy.width; ++i) {
        const int from_x = copy.from_x + i;
        const int from_y = copy.from_y + y - copy.y;
        const bool own = from_x >= 0 && from_x < tile.width && from_y >= 0 && from_y < tile.height;
        std::copy_n(own ? &tile.At(from_x, from_y, 0) : KeptPixel(around, from_x, from_y),
                    tile.channels, &tile.At(copy.x + i, y, 0));
      }
    }
  }

  if (keep == 0) return;
  Raster pixels(part.width, part.height, tile.channels, tile.max_value);
  for (int y = 0; y < part.height; ++y)
    std::copy_n(&tile.At(part.x, part.y + y, 0), part.width * tile.channels, &pixels.At(0, y, 0));
  around.kept.push_back({around.left + part.x, around.top + part.y, around.segment + keep, pixels});
  size_t bytes = 0;
  for (const Neighbourhood::Kept& kept : around.kept) {
    if (kept.last_segment > around.segment)
      bytes += kept.pixels.samples.size() * tile.SampleBytes();
  }
  Require(bytes <= 1 << 26, "too much is kept");
}

}  // namespace reference
