#include "libcodec/methods/copies/kept_tiles.h"

#include "libcodec/core/image/tile_samples.h"

namespace cosette::image::copies {
namespace {

constexpr uint64_t kLongestKeeping = 4096;

bool Holds(const Rectangle& area, int64_t x, int64_t y) {
  return x >= area.x && x - area.x < area.width && y >= area.y && y - area.y < area.height;
}

}  // namespace

bool KeptTiles::Fetch(int64_t x, int64_t y, std::span<uint8_t> out) {
  const size_t pixel = format_.pixel_bytes();
  bool sound = true;
  while (!out.empty()) {
    if (recent_ == nullptr || !Holds(recent_->area, x, y)) {
      const auto found = x < 0 || y < 0 ? kept_.end() : kept_.find(grid_.SegmentAt(x, y));
      recent_ = found != kept_.end() && Holds(found->second.area, x, y) ? &found->second : nullptr;
    }
    if (recent_ == nullptr) {
      FillWithGrey({out.data(), 0, static_cast<int>(out.size() / pixel), 1, format_}, has_palette_);
      return false;
    }
    const Rectangle& area = recent_->area;
    const size_t size = std::min<size_t>(out.size(), (area.x + area.width - x) * pixel);
    std::memcpy(out.data(), &recent_->pixels[((y - area.y) * area.width + x - area.x) * pixel],
                size);
    sound = sound && !recent_->damaged;
    out = out.subspan(size);
    x = area.x + area.width;
  }
  return sound;
}

void KeptTiles::DropBefore(size_t segment) {
  recent_ = nullptr;
  for (; !expiries_.empty() && expiries_.begin()->first < segment;
       expiries_.erase(expiries_.begin())) {
    const auto expired = kept_.find(expiries_.begin()->second);
    bytes_ -= expired->second.pixels.size();
    kept_.erase(expired);
  }
}

Status KeptTiles::Complete(size_t segment, const CopiedTile& copied, const Tile& tile) {
  DropBefore(segment);
  const Rectangle place = grid_.place(segment);
  bool sound = true;
  copied.MakeCopies(tile, [&](int x, int y, std::span<uint8_t> out) {
    sound = Fetch(int64_t{place.x} + x, int64_t{place.y} + y, out) && sound;
  });
  DropBefore(segment + 1);

  if (const auto& [segments, area] = copied.keeping(); segments > 0) {
    const size_t row_bytes = area.width * format_.pixel_bytes();
    if (segments > kLongestKeeping || bytes_ + row_bytes * area.height > kMostKeptBytes) {
      return Corrupt("too many pixels are to be kept");
    }
    Kept& kept = kept_[segment] = {
        {place.x + area.x, place.y + area.y, area.width, area.height}, {}, !sound};
    kept.pixels.reserve(row_bytes * area.height);
    for (uint32_t y = area.y; y < area.y + area.height; ++y) {
      ByteWriter(kept.pixels)
          .Raw({tile.row(static_cast<int>(y)) + area.x * format_.pixel_bytes(), row_bytes});
    }
    bytes_ += kept.pixels.size();
    expiries_.emplace(segment + segments, segment);
  }
  return sound ? Status() : Corrupt("it copies from a tile that is damaged");
}

}  // namespace cosette::image::copies
