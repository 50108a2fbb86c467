#include "libcodec/encode/repeat_window.h"

namespace cosette::image {
namespace {

// With a tile's own strip, which is no larger, that is as much as a decoder will keep.
constexpr size_t kWideBytes = copies::kMostKeptBytes / 2;
constexpr size_t kNarrowBytes = 5 << 19;
constexpr size_t kMostStrips = 16;
// Where one strip is more than the wide window, a tile still sees this many to its left.
constexpr size_t kTilesToTheLeft = 15;

size_t StripsIn(size_t bytes, const ImageInfo& info) {
  return std::min(bytes / (info.row_bytes() * kStripHeight), kMostStrips);
}

}  // namespace

RepeatWindow::RepeatWindow(const ImageInfo& info, bool wide)
    : grid_(info),
      width_(static_cast<int>(info.width)),
      most_strips_(StripsIn(kWideBytes, info)),
      strips_(wide ? most_strips_
                   : std::min(most_strips_, std::max<size_t>(StripsIn(kNarrowBytes, info), 1))) {
  finder_.Reset(size_t{info.width} *
                std::min<size_t>(info.height, (most_strips_ + 1) * kStripHeight));
}

void RepeatWindow::MoveTo(size_t tile) {
  const size_t column = tile % grid_.columns();
  const size_t reach =
      strips_ > 0 ? strips_ * grid_.columns() + column : std::min(column, kTilesToTheLeft);
  const size_t first =
      std::max(first_source_, tile == grid_.tile_count() ? tile : tile - std::min(tile, reach));
  const size_t rows = (first / grid_.columns() - first_source_ / grid_.columns()) * kStripHeight;
  rows_.erase(rows_.begin(), rows_.begin() + static_cast<ptrdiff_t>(std::min(rows, rows_.size())));
  first_source_ = first;
}

copies::Findings RepeatWindow::Find(size_t tile, const ConstTile& pixels, bool drawn) {
  for (int y = 0; grid_.starts_strip(tile) && y < pixels.height; ++y)
    rows_.push_back(pixels.row(y));
  const Rectangle place = grid_.place(tile);
  const int left = static_cast<int>(place.x);
  const int first_x = static_cast<int>(grid_.place(first_source_).x) - left;
  const int first_y = pixels.height - static_cast<int>(rows_.size());
  copies::Findings findings = finder_.Find(
      {pixels, left, static_cast<int>(place.y), width_, first_x, first_y, rows_}, drawn);
  if (finder_.has_searched()) strips_ = most_strips_;
  MoveTo(tile + 1);
  return findings;
}

}  // namespace cosette::image
