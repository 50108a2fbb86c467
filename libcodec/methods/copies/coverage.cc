#include "libcodec/methods/copies/coverage.h"

#include <numeric>

namespace cosette::image::copies {

void Coverage::Reset(const Copies& copies, TileSize tile) {
  std::vector<uint64_t> by_x;
  by_x.reserve(copies.size());
  row_starts_.assign(tile.height + 2, 0);
  for (const Copy& copy : copies) {
    by_x.push_back(static_cast<uint64_t>(copy.x) << 32 | by_x.size());
    for (int y = copy.y; y < copy.y + copy.height; ++y) ++row_starts_[y + 2];
  }
  std::sort(by_x.begin(), by_x.end());
  // Each row's start stands one place late, and has moved on to the next row's once it is filled.
  std::partial_sum(row_starts_.begin(), row_starts_.end(), row_starts_.begin());
  crossings_.resize(row_starts_.back());
  for (const uint64_t key : by_x) {
    const auto index = static_cast<uint32_t>(key);
    const Copy& copy = copies[index];
    for (int y = copy.y; y < copy.y + copy.height; ++y) crossings_[row_starts_[y + 1]++] = index;
  }
  FindGaps(copies, tile);
}

void Coverage::FindGaps(const Copies& copies, TileSize tile) {
  gaps_.clear();
  uncovered_ = 0;
  grid_ = {0, 0};
  rows_.assign(tile.height, -1);
  // At first, how many more gaps begin than end at each column.
  columns_.assign(tile.width + 1, 0);
  for (int y = 0; y < tile.height; ++y) {
    int x = 0;
    const auto gap_until = [&](int end) {
      if (end <= x) return;
      gaps_.push_back({x, y, end - x});
      uncovered_ += end - x;
      ++columns_[x];
      --columns_[end];
      if (rows_[y] < 0) rows_[y] = grid_.height++;
    };
    for (const uint32_t index : Crossing(y)) {
      gap_until(copies[index].x);
      x = std::max(x, copies[index].x + copies[index].width);
    }
    gap_until(tile.width);
  }
  int open = 0;
  for (int& column : columns_) {
    open += column;
    column = open > 0 ? grid_.width++ : -1;
  }
}

TileSize Coverage::RemainderSize(Layout layout) const {
  if (layout == Layout::kGrid || uncovered_ == 0) return grid_;
  const size_t height = CeilDiv(uncovered_, grid_.width);
  return {static_cast<int>(CeilDiv(uncovered_, height)), static_cast<int>(height)};
}

}  // namespace cosette::image::copies
