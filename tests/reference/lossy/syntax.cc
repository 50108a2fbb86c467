// docs/format/lossy-images.md: trees and leaves.
#include "tests/reference/lossy/symbols.h"
#include "tests/reference/lossy/tile.h"

namespace reference::lossy {
namespace {

struct Place {
  bool operator==(const Place&) const = default;

  int u = 0;
  int v = 0;
};

int ExtraBits(int k) { return k < 5 ? 0 : (k - 3) / 2; }
int LeastOfClass(int k) { return k < 5 ? k : ((3 - k % 2) << ExtraBits(k)) + 1; }

int Class(int n) {
  int k = 0;
  while (LeastOfClass(k + 1) <= n) ++k;
  return k;
}

std::vector<Place> Scan(const Block& block, int columns, int rows) {
  std::vector<Place> scan;
  for (int v = 0; v < rows; ++v) {
    for (int u = 0; u < columns; ++u) scan.push_back({u, v});
  }
  std::ranges::stable_sort(scan, {}, [&](Place at) { return block.Frequency(at.u, at.v); });
  return scan;
}

int Around(const Grid<int>& levels, Place at) {
  const auto m = [&](int a, int b) {
    return levels.Has(at.u + a, at.v + b) ? std::min(std::abs(levels(at.u + a, at.v + b)), 255) : 0;
  };
  return 4 * (m(1, 0) + m(0, 1)) + 2 * (m(2, 0) + m(1, 1) + m(0, 2)) + m(3, 0) + m(2, 1) + m(1, 2) +
         m(0, 3);
}

int LevelNeighbourhood(int around) {
  constexpr std::array kLimits = {1, 3, 5, 8, 11, 15, 20, 26, 34, 44, 58, 78, 110};
  return static_cast<int>(std::ranges::upper_bound(kLimits, around) - kLimits.begin());
}

// Reads the trees of one group.
class TreeReader {
 public:
  TreeReader(Streams& in, Tile& tile, int group) : in_(in), tile_(tile), group_(group) {}

  void ReadBlock(const Block& block);

 private:
  Group& group() const { return tile_.groups[group_]; }
  int Area() const { return (leaf_.lw + leaf_.lh - 3) / 2; }
  int Mx() const { return std::min(leaf_.x + leaf_.w() / 2, tile_.width - 1); }
  int My() const { return std::min(leaf_.y + leaf_.h() / 2, tile_.height - 1); }
  const Leaf& A() const { return group().LeafAt(Mx(), leaf_.y - 1); }
  const Leaf& L() const { return group().LeafAt(leaf_.x - 1, My()); }

  int ReadSplit(const Block& block);
  void ReadLeaf(const Block& block);
  void ReadMode();
  int ReadGain(int plane);
  int CountSurroundings(int plane) const;
  int ReadCount(int plane);
  void ReadLevels(int plane);
  int ReadEscape(int p, int around);
  void ReadTransform();
  void ReadExponent();

  Streams& in_;
  Tile& tile_;
  int group_;
  Leaf leaf_;  // the one being read; `plane` counts from 0 within it
  int exponent_ = 0;
  Place square_{-1, -1};
};

int TreeReader::ReadSplit(const Block& block) {
  if (block.lw == 2 && block.lh == 2) return 0;
  const Leaf& above = group().LeafAt(block.x, block.y - 1);
  const Leaf& left = group().LeafAt(block.x - 1, block.y);
  const int shape = 5 * (block.lh - 2) + block.lw - 2;
  const int surroundings =
      3 * Clamp(block.lw - above.lw + 1, 0, 2) + Clamp(block.lh - left.lh + 1, 0, 2);
  return in_.Symbol(Kind::kSplit, {group_, shape, surroundings});
}

void TreeReader::ReadBlock(const Block& block) {
  const int split = ReadSplit(block);
  const int columns = (split & 1) != 0 && block.lw > 2 ? 2 : 1;
  const int rows = (split & 2) != 0 && block.lh > 2 ? 2 : 1;
  if (columns * rows == 1) return ReadLeaf(block);
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      Block part;
      part.lw = block.lw - (columns - 1);
      part.lh = block.lh - (rows - 1);
      part.x = block.x + column * part.w();
      part.y = block.y + row * part.h();
      part.right = (row == 0 ? block.right : 0) + (column + 1 < columns ? part.w() : 0);
      part.below = column == 0 ? block.below + (row + 1 < rows ? part.h() : 0) : 0;
      if (part.x < tile_.width && part.y < tile_.height) ReadBlock(part);
    }
  }
}

void TreeReader::ReadLeaf(const Block& block) {
  leaf_ = {};
  static_cast<Block&>(leaf_) = block;
  ReadMode();
  if (group_ == 1) {
    for (const int plane : {0, 1}) leaf_.planes[plane].gain_index = ReadGain(plane);
  }
  for (int plane = 0; plane <= group_; ++plane) ReadLevels(plane);
  ReadTransform();
  ReadExponent();

  Grid<int>& numbers = group().leaf_numbers;
  for (int y = block.y / 4; y < (block.y + block.h()) / 4; ++y) {
    for (int x = block.x / 4; x < (block.x + block.w()) / 4; ++x) {
      if (numbers.Has(x, y)) numbers(x, y) = static_cast<int>(group().leaves.size());
    }
  }
  group().leaves.push_back(leaf_);
}

void TreeReader::ReadMode() {
  std::array d = {L().direction, A().direction};
  if (A().IsDirectional() && !L().IsDirectional()) std::swap(d[0], d[1]);
  int s = A().IsDirectional() + L().IsDirectional();
  if (group_ == 0) {
    if (s == 2 && ((A().mode - d[0] + 2) & 63) <= 4) s = 3;
  } else {
    const Leaf& luma = tile_.groups[0].LeafAt(Mx(), My());
    if (luma.IsDirectional() && luma.mode != d[0]) d = {luma.mode, d[0]};
    s = (s > 0) + 2 * luma.IsDirectional();
  }
  if (d[0] == d[1]) d[1] = d[0] == 47 ? 15 : 47;

  const int choice = in_.Symbol(Kind::kMode, {group_, Area(), s});
  if (choice < 2) {
    leaf_.mode = choice == 0 ? kPlanar : kFlat;
  } else if (choice == 2) {
    const int v = in_.Symbol(Kind::kNear, {group_, s});
    leaf_.mode = d[v & 1];
    if (v >= 2) {
      const int turn = 1 + in_.Symbol(Kind::kTurn, {group_, Area()});
      leaf_.mode = (leaf_.mode + (in_.Bits(1) == 1 ? -turn : turn)) & 63;
    }
  } else {
    leaf_.mode = in_.Digits(3, Kind::kDirection, Clamp(leaf_.lw - leaf_.lh, -1, 1) + 1);
  }
  leaf_.direction = leaf_.IsDirectional() ? leaf_.mode : d[0];
}

int TreeReader::ReadGain(int plane) {
  const int left = L().planes[plane].gain_index;
  const int g = left != 0 ? left : A().planes[plane].gain_index;
  const int role = plane == 0 ? 0 : 1 + (leaf_.planes[0].gain_index != 0);
  const int choice = in_.Symbol(Kind::kGain, {role, Area(), (g != 0) + (g < 0)});
  if (choice < 2) return choice == 0 ? 0 : g;
  const int size = 1 + in_.Digits(2, Kind::kGainSize, plane);
  return choice == 2 ? size : -size;
}

int TreeReader::CountSurroundings(int plane) const {
  if (plane == 1) return std::min((Class(leaf_.planes[0].count) + 1) / 2, 7);
  const auto given_by = [&](const Leaf& neighbour) {
    const int k = Class(neighbour.planes[0].count);
    return k == 0 ? 0 : std::max(k + leaf_.lw + leaf_.lh - neighbour.lw - neighbour.lh, 1);
  };
  return std::min((given_by(A()) + given_by(L()) + 4) / 5, 7);
}

int TreeReader::ReadCount(int plane) {
  const int surroundings = CountSurroundings(plane);
  const auto node = [&](int number) {
    return in_.Symbol(Kind::kCount, {group_ + plane, Area(), surroundings, number});
  };
  int g = node(0);
  if (g == 0) return 0;
  if (g == 3) g += std::min(node(1), 2);
  const int k = 4 * g - 3 + node(1 + g);
  return LeastOfClass(k) + in_.Bits(ExtraBits(k));
}

void TreeReader::ReadLevels(int plane) {
  const int columns = std::min(leaf_.w(), 32);
  const int rows = std::min(leaf_.h(), 32);
  const int n = std::min(ReadCount(plane), columns * rows);
  if (n == 0) return;
  const std::vector<Place> scan = Scan(leaf_, columns, rows);
  const int length = (n > 3) + (n > 10) + (n > 32) + (n > 128);
  Grid<int> levels(columns, rows);
  int state = 0;
  for (int p = n - 1; p >= 0; --p) {
    const Place at = scan[p];
    const int odd = state >> 1 & 1;
    const int around = Around(levels, at);
    const int region = p == 0 ? 8 : 2 * (p * ((1 << 18) / n) >> 16) + (at.u == 0 || at.v == 0);
    int i = p == n - 1 ? in_.Symbol(Kind::kLast, {group_, length})
                       : in_.Symbol(Kind::kLevel,
                                    {group_, length, region, LevelNeighbourhood(around), odd});
    if (i == 3) i = ReadEscape(p, around);
    if (i != 0) levels(at.u, at.v) = in_.Bits(1) == 1 ? odd - 2 * i : 2 * i - odd;
    state = state >> 1 | ((state ^ state >> 2 ^ i) & 1) << 2;
  }
  leaf_.planes[plane].count = n;
  leaf_.planes[plane].levels = levels;
}

int TreeReader::ReadEscape(int p, int around) {
  const int neighbourhood = Clamp(Class(around) - 7, 0, 13);
  int e = 0;
  for (int round = 0, v = 3; v == 3 && e < 24; ++round) {
    v = in_.Symbol(Kind::kEscape, {p == 0, neighbourhood, std::min(round, 2)});
    e += v;
  }
  return (1 << e) + in_.Bits(e) + 2;
}

void TreeReader::ReadTransform() {
  if (group_ != 0 || !leaf_.HasLevels() || leaf_.w() == 64 || leaf_.h() == 64) return;
  if (in_.Symbol(Kind::kSkip, {Area()}) != 0) {
    leaf_.along_rows = leaf_.along_columns = Basis::kIdentity;
    return;
  }
  const int mode = leaf_.mode;
  const int mode_class = leaf_.IsDirectional() ? 2 + (mode > 22) + (mode > 39) : mode - kPlanar;
  const int sines = in_.Symbol(Kind::kTransform, {Area(), mode_class, leaf_.planes[0].count > 3});
  if ((sines & 1) != 0) leaf_.along_rows = Basis::kSine;
  if ((sines & 2) != 0) leaf_.along_columns = Basis::kSine;
}

void TreeReader::ReadExponent() {
  int& t = exponent_;
  const Place square{leaf_.x / 16, leaf_.y / 16};
  if (tile_.steps_adapt && leaf_.HasLevels() && square != square_) {
    square_ = square;
    int sum = 0;
    for (int round = 0, v = 3; v == 3 && sum <= 48; ++round) {
      v = in_.Symbol(Kind::kStep, {group_, Clamp((t + 3) / 2, 0, 4), std::min(round, 1)});
      sum += v;
    }
    t = Clamp(t + (sum % 2 == 1 ? (sum + 1) / 2 : -sum / 2), -12, 12);
  }
  constexpr std::array<float, 4> kQ = {256, 304, 362, 431};
  leaf_.step = kQ[(t + 12) % 4] / 2048 * static_cast<float>(1 << (t + 12) / 4);
}

}  // namespace

void ReadTrees(Span raw_bits, Span symbols, Tile& tile) {
  Streams in(raw_bits, symbols);
  std::array readers = {TreeReader(in, tile, 0), TreeReader(in, tile, 1)};
  for (int y = 0; y < tile.height; y += 64) {
    for (int x = 0; x < tile.width; x += 64) {
      for (size_t group = 0; group < tile.groups.size(); ++group) readers[group].ReadBlock({x, y});
    }
  }
}

}  // namespace reference::lossy
