#include "libcodec/encode/held_tiles.h"

namespace cosette::image {
namespace {

Rectangle Between(uint32_t left, uint32_t top, uint32_t right, uint32_t bottom) {
  return {left, top, right - left, bottom - top};
}

Rectangle Enclosing(const Rectangle& a, const Rectangle& b) {
  return Between(std::min(a.x, b.x), std::min(a.y, b.y), std::max(a.x + a.width, b.x + b.width),
                 std::max(a.y + a.height, b.y + b.height));
}

}  // namespace

void HeldTiles::KeepSource(size_t tile, const copies::Copy& copy) {
  const Rectangle own = grid_.place(tile);
  const uint32_t left = own.x + copy.from_x;
  const uint32_t top = own.y + copy.from_y;
  const uint32_t right = left + copy.width;
  const uint32_t bottom = top + copy.height;
  // One piece for each tile that the source touches.
  for (uint32_t y = top, next_y = 0; y < bottom; y = next_y) {
    for (uint32_t x = left, next_x = 0; x < right; x = next_x) {
      const size_t source = grid_.SegmentAt(x, y);
      const Rectangle place = grid_.place(source);
      next_x = std::min(right, place.x + place.width);
      next_y = std::min(bottom, place.y + place.height);
      if (source == tile) continue;
      const Rectangle piece = Between(x - place.x, y - place.y, next_x - place.x, next_y - place.y);
      copies::Keeping& keeping = held_[source - first_].keeping;
      keeping = {tile - source, keeping.segments == 0 ? piece : Enclosing(keeping.area, piece)};
    }
  }
}

void HeldTiles::Add(CodedTile coded, const copies::Findings& used) {
  const size_t tile = first_ + held_.size();
  for (const copies::Copy& copy : used.areas) KeepSource(tile, copy);
  for (const copies::Glyph& glyph : used.glyphs) KeepSource(tile, glyph.copy);
  coded.payload.shrink_to_fit();
  held_.push_back({std::move(coded), {}});
}

Status HeldTiles::WriteBefore(size_t tile) {
  for (; first_ < tile; ++first_, held_.pop_front()) {
    auto& [coded, keeping] = held_.front();
    if (keeping.segments > 0) copies::MarkAsKept(keeping, coded);
    COSETTE_TRY(writer_.WriteSegment(coded.method, coded.payload));
  }
  return {};
}

}  // namespace cosette::image
