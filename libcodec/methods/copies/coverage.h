// Which pixels of a tile its copies cover, and where the *remainder*, the nested tile, has the
// rest.
#pragma once

#include "libcodec/core/image/tile.h"
#include "libcodec/methods/copies/copy.h"

namespace cosette::image::copies {

enum class Layout : uint8_t {
  kGrid,    // the tile without the rows and columns that are wholly covered
  kPacked,  // the pixels that are not covered, one after another
};

class Coverage {
 public:
  // The copies lie within the tile.
  void Reset(const Copies& copies, TileSize tile);

  // The places in the list of the copies that cross a row, from left to right.
  std::span<const uint32_t> Crossing(int y) const {
    return std::span(crossings_).subspan(row_starts_[y], row_starts_[y + 1] - row_starts_[y]);
  }

  // A run of pixels that no copy covers.
  struct Gap {
    int x;
    int y;
    int length;
  };
  std::span<const Gap> gaps() const { return gaps_; }
  size_t uncovered() const { return uncovered_; }
  TileSize RemainderSize(Layout layout) const;
  // The column and row of the grid that a pixel falls in, or -1 if that one is left out.
  int GridColumn(int x) const { return columns_[x]; }
  int GridRow(int y) const { return rows_[y]; }

  // Calls body(gap, pixel) with the place of each gap's first pixel in the remainder, row after
  // row.
  template <typename Body>
  void ForEachGap(Layout layout, Body body) const {
    size_t packed = 0;
    for (const Gap& gap : gaps_) {
      body(gap, layout == Layout::kPacked
                    ? packed
                    : static_cast<size_t>(rows_[gap.y]) * grid_.width + columns_[gap.x]);
      packed += gap.length;
    }
  }

 private:
  void FindGaps(const Copies& copies, TileSize tile);

  std::vector<uint32_t> crossings_;
  std::vector<uint32_t> row_starts_;
  std::vector<Gap> gaps_;
  std::vector<int> columns_;
  std::vector<int> rows_;
  TileSize grid_{};
  size_t uncovered_ = 0;
};

}  // namespace cosette::image::copies
