#include "libcodec/methods/copies/encoder/finder.h"

#include <cstring>
#include <map>

namespace cosette::image::copies {
namespace {

bool HasOneColour(const ConstTile& tile) {
  const size_t pixel = tile.format.pixel_bytes();
  bool same = std::memcmp(tile.pixels, tile.pixels + pixel, tile.row_bytes() - pixel) == 0;
  for (int y = 1; same && y < tile.height; ++y)
    same = std::memcmp(tile.pixels, tile.row(y), tile.row_bytes()) == 0;
  return same;
}

// Specks, and small marks that occur too seldom to repay the sending of their source.
void DropPoorGlyphs(std::vector<Glyph>& glyphs) {
  constexpr int kLeastArea = 3;
  constexpr int kLeastWorth = 32;
  std::map<std::pair<int, int>, int> worth;
  for (const auto& [copy, ground] : glyphs) {
    // The match coder would have to learn a mark from another tile afresh.
    const bool foreign = copy.from_x < 0 || copy.from_y < 0;
    worth[{copy.from_x, copy.from_y}] += copy.width * copy.height * (foreign ? 3 : 1);
  }
  std::erase_if(glyphs, [&](const Glyph& glyph) {
    const Copy& copy = glyph.copy;
    return copy.width * copy.height < kLeastArea || worth[{copy.from_x, copy.from_y}] < kLeastWorth;
  });
}

// Drops those within an area, and any beyond the format's bounds on number and overlap.
void DropNeedlessGlyphs(const AreaFinder& areas, size_t room, std::vector<Glyph>& glyphs) {
  std::erase_if(glyphs, [&](const Glyph& glyph) {
    const Copy& copy = glyph.copy;
    const size_t area = std::max(copy.width * copy.height, 8);
    bool covered = true;
    for (const int y : {copy.y, copy.y + copy.height - 1}) {
      covered = covered && areas.Covers(copy.x, y) && areas.Covers(copy.x + copy.width - 1, y);
    }
    if (covered || area > room) return true;
    room -= area;
    return false;
  });
}

}  // namespace

void Finder::Reset(size_t pixels) {
  has_searched_ = false;
  alarm_.Reset(pixels);
  glyphs_.Reset();
  areas_.Reset(pixels);
  passed_over_.clear();
}

Findings Finder::Find(const Scene& scene, bool drawn) {
  const ConstTile& tile = scene.tile;
  std::erase_if(passed_over_, [&](const Copy& earlier) {
    return earlier.y < scene.top + scene.first_y || earlier.x < scene.left + scene.first_x;
  });
  if (HasOneColour(tile)) return {};
  if (alarm_.Sounds(tile)) {
    for (const Copy& earlier : passed_over_) {
      areas_.Index(scene, earlier.x - scene.left, earlier.y - scene.top,
                   {earlier.width, earlier.height});
    }
    passed_over_.clear();
  } else if (!drawn) {
    passed_over_.push_back({scene.left, scene.top, tile.width, tile.height});
    return {};
  }

  has_searched_ = true;
  Findings findings;
  if (drawn) {
    for (const uint64_t ground : GroundsOf(tile)) glyphs_.Find(scene, ground, findings.glyphs);
  }
  DropPoorGlyphs(findings.glyphs);
  findings.share = areas_.Find(scene, findings.glyphs, findings.areas);
  // Less is not worth coding the tile twice.
  constexpr float kLeastShare = 0.03F;
  if (findings.share < kLeastShare) return {};
  findings.detailed = areas_.detailed();
  DropNeedlessGlyphs(areas_, tile.pixel_count(), findings.glyphs);
  const auto reaches_out = [&](const Copy& copy) {
    return copy.from_x < 0 || copy.from_y < 0 || copy.from_x + copy.width > tile.width;
  };
  findings.reaches_out = std::ranges::any_of(findings.areas, reaches_out) ||
                         std::ranges::any_of(findings.glyphs, reaches_out, &Glyph::copy);
  return findings;
}

}  // namespace cosette::image::copies
