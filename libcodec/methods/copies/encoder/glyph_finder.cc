#include "libcodec/methods/copies/encoder/glyph_finder.h"

#include <map>

#include "libcodec/core/hash.h"
#include "libcodec/core/image/pixel_words.h"

namespace cosette::image::copies {
namespace {

constexpr int kLargestGlyph = 160;
// More marks than this are dither or noise.
constexpr size_t kPixelsForEachMark = 40;
constexpr size_t kMostPlaces = 1 << 17;
constexpr size_t kMostFamiliar = 400;

bool IsTrue(const Scene& scene, const Copy& copy) {
  const auto open = [&](int y) {
    return copy.from_x + copy.width <= scene.EndOfSources(y, copy.looks_back());
  };
  if (copy.from_x < scene.first_x || !open(copy.from_y) || !open(copy.from_y + copy.height - 1))
    return false;
  const size_t size = copy.width * scene.tile.format.pixel_bytes();
  for (int y = 0; y < copy.height; ++y) {
    if (std::memcmp(scene.at(copy.x, copy.y + y), scene.at(copy.from_x, copy.from_y + y), size) !=
        0)
      return false;
  }
  return true;
}

}  // namespace

std::vector<uint64_t> GroundsOf(const ConstTile& tile) {
  constexpr int kRows = 7;
  constexpr int kRun = 8;
  constexpr int kOneRunIn = 16;
  const size_t pixel = tile.format.pixel_bytes();
  std::map<uint64_t, int> runs;
  for (int i = 0; i < kRows; ++i) {
    const uint8_t* row = tile.row((2 * i + 1) * tile.height / (2 * kRows));
    for (int x = 0; x + kRun <= tile.width; x += kRun) {
      const uint8_t* run = row + x * pixel;
      if (std::memcmp(run, run + pixel, (kRun - 1) * pixel) == 0)
        ++runs[LoadPixel<uint64_t>(run, pixel)];
    }
  }
  std::vector<uint64_t> grounds;
  for (const auto& [colour, count] : runs) {
    if (count * kOneRunIn * kRun > kRows * tile.width) grounds.push_back(colour);
  }
  std::ranges::stable_sort(grounds, std::greater(), [&](uint64_t colour) { return runs[colour]; });
  grounds.resize(std::min<size_t>(grounds.size(), 3));
  return grounds;
}

uint32_t GlyphFinder::Root(uint32_t mark) {
  while (parents_[mark] != mark) mark = parents_[mark] = parents_[parents_[mark]];
  return mark;
}

// Runs of ink that touch, even at a corner, make one mark.
void GlyphFinder::FindMarks(const ConstTile& tile, uint64_t ground) {
  struct Run {
    int begin, end;
    uint32_t mark;
  };
  marks_.clear();
  parents_.clear();
  std::vector<Run> above;
  std::vector<Run> runs;
  std::vector<uint64_t> row(tile.width);
  for (int y = 0; y < tile.height; ++y) {
    if (y == 0 || std::memcmp(tile.row(y), tile.row(y - 1), tile.row_bytes()) != 0)
      RowToWords(tile, y, row.data());
    runs.clear();
    auto touched = above.begin();
    for (auto end = row.begin(), begin = end;
         (begin = std::find_if(end, row.end(), [=](uint64_t pixel) { return pixel != ground; })) !=
         row.end();) {
      end = std::find(begin, row.end(), ground);
      Run run{static_cast<int>(begin - row.begin()), static_cast<int>(end - row.begin()),
              static_cast<uint32_t>(marks_.size())};
      marks_.push_back({run.begin, y, run.end, y + 1});
      parents_.push_back(run.mark);
      while (touched != above.end() && touched->end < run.begin) ++touched;
      for (auto other = touched; other != above.end() && other->begin <= run.end; ++other) {
        const uint32_t root = Root(other->mark);
        const Box part = marks_[run.mark];
        Box& whole = marks_[root];
        whole = {std::min(whole.left, part.left), std::min(whole.top, part.top),
                 std::max(whole.right, part.right), y + 1};
        run.mark = parents_[run.mark] = root;
      }
      runs.push_back(run);
    }
    above.swap(runs);
  }
  size_t count = 0;
  for (uint32_t i = 0; i < marks_.size(); ++i) {
    const Box box = marks_[i];
    if (parents_[i] == i && std::max(box.right - box.left, box.bottom - box.top) <= kLargestGlyph)
      marks_[count++] = box;
  }
  marks_.resize(count * kPixelsForEachMark > tile.pixel_count() ? 0 : count);
  std::ranges::stable_sort(marks_, {}, [](const Box& box) { return std::pair(box.top, box.left); });
}

bool GlyphFinder::Recall(const Scene& scene, Copy& copy) {
  uint64_t hash = copy.width;
  for (int y = 0; y < copy.height; ++y) {
    hash = Hash({scene.at(copy.x, copy.y + y), copy.width * scene.tile.format.pixel_bytes()}, hash);
  }
  const Place here{scene.left + copy.x, scene.top + copy.y};
  const auto [entry, is_new] = places_.try_emplace(hash, here);
  Place& place = entry->second;
  copy.from_x = place.x - scene.left;
  copy.from_y = place.y - scene.top;
  if (is_new || !IsTrue(scene, copy)) {
    place = here;
    return false;
  }
  const auto same = [&](const Copy& other) {
    return other.from_x == place.x && other.from_y == place.y;
  };
  if (familiar_.size() < kMostFamiliar && copy.height > 4 &&
      std::ranges::none_of(familiar_, same)) {
    familiar_.push_back({0, 0, copy.width, copy.height, place.x, place.y});
  }
  return true;
}

// A mark that the tile's top or bottom cuts may be the rest of a familiar one.
bool GlyphFinder::RecallPart(const Scene& scene, Copy& copy) const {
  if (copy.y > 0 && copy.y + copy.height < scene.tile.height) return false;
  for (const Copy& whole : familiar_) {
    if (whole.height <= copy.height) continue;
    copy.from_y = whole.from_y - scene.top + (copy.y == 0 ? whole.height - copy.height : 0);
    for (int x = 0; x + copy.width <= whole.width; ++x) {
      copy.from_x = whole.from_x - scene.left + x;
      if (IsTrue(scene, copy)) return true;
    }
  }
  return false;
}

void GlyphFinder::Find(const Scene& scene, uint64_t ground, std::vector<Glyph>& glyphs) {
  if (places_.size() > kMostPlaces) places_.clear();
  if (places_.empty()) familiar_.clear();
  std::erase_if(familiar_,
                [&](const Copy& whole) { return whole.from_y < scene.top + scene.first_y; });
  FindMarks(scene.tile, ground);
  for (const Box& box : marks_) {
    Copy copy{box.left, box.top, box.right - box.left, box.bottom - box.top};
    if (Recall(scene, copy) || RecallPart(scene, copy)) glyphs.push_back({copy, ground});
  }
}

}  // namespace cosette::image::copies
