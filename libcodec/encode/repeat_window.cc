#include "libcodec/encode/repeat_window.h"

namespace cosette::image {
namespace {

// With a tile's own strip, which is no larger, that is as much as a decoder will keep.
constexpr size_t kWindowBytes = copies::kMostKeptBytes / 2;
constexpr size_t kMostStrips = 16;
// Where one strip is more than the window, a tile still sees this many to its left.
constexpr size_t kTilesToTheLeft = 15;

}  // namespace

RepeatWindow::RepeatWindow(const ImageInfo& info)
    : grid_(info),
      width_(static_cast<int>(info.width)),
      strips_(std::min(kWindowBytes / (info.row_bytes() * kStripHeight), kMostStrips)) {
  finder_.Reset(size_t{info.width} * std::min<size_t>(info.height, (strips_ + 1) * kStripHeight));
}

size_t RepeatWindow::FirstSourceAfter(size_t tile) const {
  const size_t next = tile + 1;
  if (next == grid_.tile_count()) return next;
  const size_t column = next % grid_.columns();
  return next - std::min(next, strips_ > 0 ? strips_ * grid_.columns() + column
                                           : std::min(column, kTilesToTheLeft));
}

copies::Findings RepeatWindow::Find(size_t tile, const ConstTile& pixels, bool drawn) {
  if (grid_.starts_strip(tile)) {
    rows_.erase(rows_.begin(), rows_.end() - static_cast<ptrdiff_t>(
                                                 std::min(rows_.size(), strips_ * kStripHeight)));
    for (int y = 0; y < pixels.height; ++y) rows_.push_back(pixels.row(y));
  }
  const Rectangle place = grid_.place(tile);
  const int left = static_cast<int>(place.x);
  const int first_x =
      tile == 0 ? 0 : static_cast<int>(grid_.place(FirstSourceAfter(tile - 1)).x) - left;
  const copies::Scene scene{pixels, left,    static_cast<int>(place.y),
                            width_, first_x, pixels.height - static_cast<int>(rows_.size()),
                            rows_};
  return finder_.Find(scene, drawn);
}

}  // namespace cosette::image
