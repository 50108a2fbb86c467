#include "libcodec/methods/copies/encoder/area_finder.h"

#include <bit>
#include <cstdlib>
#include <utility>

#include "libcodec/core/hash.h"
#include "libcodec/core/image/pixel_words.h"

namespace cosette::image::copies {
namespace {

constexpr int kAnchorRows = 4;
constexpr uint8_t kGlyphWeight = 8;

uint64_t Eight(const uint8_t* bytes) { return LoadPixel<uint64_t>(bytes, 8); }

size_t EqualAfter(const uint8_t* a, const uint8_t* b, size_t most) {
  size_t count = 0;
  while (count + 8 <= most && Eight(a + count) == Eight(b + count)) count += 8;
  while (count < most && a[count] == b[count]) ++count;
  return count;
}

size_t EqualBefore(const uint8_t* a, const uint8_t* b, size_t most) {
  size_t count = 0;
  while (count + 8 <= most && Eight(a - count - 8) == Eight(b - count - 8)) count += 8;
  while (count < most && *(a - count - 1) == *(b - count - 1)) ++count;
  return count;
}

uint32_t PlaceOf(const Scene& scene, int x, int y) {
  return static_cast<uint32_t>(scene.top + y) * scene.image_width + scene.left + x;
}

}  // namespace

void AreaFinder::Reset(size_t pixels) {
  bits_ = std::clamp<int>(static_cast<int>(std::bit_width(pixels / 8)), 10, 20);
  places_.clear();
  rows_.clear();
  recent_ = {};
}

template <typename Body>
void AreaFinder::ForEachAnchor(const Scene& scene, int y, int begin, int end, Body body) {
  places_.resize(size_t{1} << bits_);
  const size_t pixel = scene.tile.format.pixel_bytes();
  const size_t second = std::min<size_t>(8, 2 * pixel);
  end = std::min(end,
                 scene.image_width - scene.left - static_cast<int>(CeilDiv(second + 8, pixel)) + 1);
  std::array<const uint8_t*, kAnchorRows> rows{};
  for (int i = 0; i < kAnchorRows; ++i)
    rows[i] = scene.at(begin, std::min(y + i, scene.tile.height - 1));
  size_t at = 0;
  for (int x = begin; x < end; ++x, at += pixel) {
    const uint64_t first = Eight(rows[0] + at);
    if (first == Eight(rows[0] + at + second) && first == Eight(rows[1] + at)) continue;
    // One pixel in four, by a hash that is quick to make.
    uint64_t hash = (first + std::rotl(Eight(rows[1] + at), 29)) * 0x9E3779B97F4A7C15;
    if (hash >> 62 != 1) continue;
    for (const uint8_t* row : rows) {
      hash = (std::rotl(hash, 32) + Eight(row + at) + std::rotl(Eight(row + at + second), 13)) *
             0x9E3779B97F4A7C15;
    }
    body(x, places_[hash >> (64 - bits_)]);
  }
}

uint32_t& AreaFinder::SlotOfRow(const Scene& scene, int x, int y, int width) {
  constexpr int kRowBits = 15;
  rows_.resize(1 << kRowBits);
  return rows_[Hash({scene.at(x, y), width * scene.tile.format.pixel_bytes()}) >> (64 - kRowBits)];
}

void AreaFinder::Index(const Scene& scene, int x, int y, TileSize size) {
  // Every row of the tile that is searched is probed, so a few of these are enough.
  constexpr int kRowsApart = 3;
  for (int row = y; row < y + size.height; ++row) {
    SlotOfRow(scene, x, row, size.width) = PlaceOf(scene, x, row);
    if (row % kRowsApart != 0) continue;
    ForEachAnchor(scene, row, x, x + size.width,
                  [&](int column, uint32_t& slot) { slot = PlaceOf(scene, column, row); });
  }
}

void AreaFinder::Weigh(const ConstTile& tile, std::span<const Glyph> glyphs) {
  width_ = tile.width;
  states_.resize(tile.pixel_count());
  std::vector<uint64_t> above(tile.width + 1, ~uint64_t{0});
  std::vector<uint64_t> row = above;
  size_t novel = 0;
  for (int y = 0; y < tile.height; ++y) {
    uint8_t* states = &states_[static_cast<size_t>(y) * width_];
    if (y > 0 && std::memcmp(tile.row(y), tile.row(y - 1), tile.row_bytes()) == 0) {
      std::fill_n(states, width_, 0);
      continue;
    }
    RowToWords(tile, y, &row[1]);
    for (int x = 0; x < tile.width; ++x) {
      const int weight =
          static_cast<int>(row[x + 1] != row[x]) & static_cast<int>(row[x + 1] != above[x + 1]);
      states[x] = static_cast<uint8_t>(weight);
      novel += weight;
    }
    row.swap(above);
  }
  novel_ = novel;
  copied_ = 0;
  for (const auto& [copy, ground] : glyphs) {
    for (int y = copy.y; y < copy.y + copy.height; ++y) {
      for (uint8_t& state : std::span(&states_[y * width_ + copy.x], copy.width))
        copied_ += std::exchange(state, 0);
    }
  }
  for (const auto& [copy, ground] : glyphs)
    states_[(copy.y + copy.height / 2) * width_ + copy.x + copy.width / 2] = kGlyphWeight;
}

// The pixels of a row around `x`, between `begin` and `end`, that can be copied from `offset` away.
std::pair<int, int> AreaFinder::RunAround(const Scene& scene, int x, int y, Offset offset,
                                          int begin, int end) {
  const bool looks_back = offset.up > 0 || (offset.up == 0 && offset.left > 0);
  begin = std::max(begin, scene.first_x + offset.left);
  end = std::min(end, scene.EndOfSources(y - offset.up, looks_back) + offset.left);
  if (x < begin || x >= end || Covers(x, y)) return {x, x};
  const size_t pixel = scene.tile.format.pixel_bytes();
  const uint8_t* here = scene.at(x, y);
  const uint8_t* there = scene.at(x - offset.left, y - offset.up);
  end = x + static_cast<int>(EqualAfter(here, there, (end - x) * pixel) / pixel);
  if (end == x) return {x, x};
  begin = x - static_cast<int>(EqualBefore(here, there, (x - begin) * pixel) / pixel);
  allowance_ -= end - begin + 16;

  constexpr uint64_t kEightCovered = kCovered * uint64_t{0x0101010101010101};
  const uint8_t* states = &states_[static_cast<size_t>(y) * width_];
  int left = x;
  int right = x;
  while (right + 8 <= end && (Eight(states + right) & kEightCovered) == 0) right += 8;
  while (right < end && states[right] < kCovered) ++right;
  while (left - 8 >= begin && (Eight(states + left - 8) & kEightCovered) == 0) left -= 8;
  while (left > begin && states[left - 1] < kCovered) --left;
  return {left, right};
}

// The largest rectangle from this row down that holds the pixel, then raised as far as it goes.
Copy AreaFinder::Grow(const Scene& scene, int x, int y, Offset offset) {
  Copy best{x, y, 0, 0};
  std::pair run(0, width_);
  for (int row = y; row < scene.tile.height; ++row) {
    run = RunAround(scene, x, row, offset, run.first, run.second);
    const int width = run.second - run.first;
    if (width * (scene.tile.height - y) <= best.width * best.height) break;
    if (width * (row + 1 - y) > best.width * best.height) best = {run.first, y, width, row + 1 - y};
  }
  run = {best.x, best.x + best.width};
  while (best.width > 0 && best.y > 0 &&
         RunAround(scene, x, best.y - 1, offset, run.first, run.second) == run) {
    --best.y;
    ++best.height;
  }
  best.from_x = best.x - offset.left;
  best.from_y = best.y - offset.up;
  return best;
}

void AreaFinder::Mark(const Copy& copy, int rows, State state) {
  for (int y = copy.y; y < copy.y + rows; ++y) {
    for (uint8_t& pixel : std::span(&states_[y * width_ + copy.x], copy.width)) pixel |= state;
  }
}

Copy AreaFinder::GrowBest(const Scene& scene, int x, int y, Offset found) {
  Copy best = Grow(scene, x, y, found);
  for (const Offset offset : recent_) {
    if (offset == found || offset == Offset()) continue;
    const Copy copy = Grow(scene, x, y, offset);
    if (copy.width * copy.height >= best.width * best.height) best = copy;
  }
  return best;
}

// A slanting ramp repeats almost at many distances, which would hide the one at which it does so
// exactly.
void AreaFinder::TrySlants(const Scene& scene, Copies& copies) {
  for (const Offset offset : {Offset{-1, 1}, {1, 1}, {-2, 1}, {2, 1}, {-1, 2}, {1, 2}}) {
    const int y = offset.up + 1;
    const Copy copy = Grow(scene, width_ / 2, y, offset);
    if (2 * static_cast<size_t>(copy.width) * copy.height > states_.size())
      Offer(scene, copy, y, copies);
  }
}

// `y` is the row that the copy was grown from.
void AreaFinder::Offer(const Scene& scene, const Copy& copy, int y, Copies& copies) {
  if (copy.width * copy.height < 32) return;
  int gain = 0;
  int novel = 0;
  for (int row = copy.y; row < copy.y + copy.height; ++row) {
    for (const uint8_t state : std::span(&states_[row * width_ + copy.x], copy.width)) {
      gain += state & kWeight;
      novel += state & 1;
    }
  }
  // A hole in a photograph spoils the prediction along its edge. In a drawing, the match coder
  // finds small repeats for less.
  const int edge =
      copy.width == width_ || copy.height == scene.tile.height ? 0 : copy.width + copy.height;
  if (gain < (detailed() ? 24 + 2 * edge : 64))
    return Mark(copy, std::min(copy.height, y - copy.y + kAnchorRows), kTried);
  Mark(copy, copy.height, kCovered);
  copies.push_back(copy);
  copied_ += novel;
  const Offset offset{copy.x - copy.from_x, copy.y - copy.from_y};
  if (offset != recent_[0]) recent_ = {offset, recent_[0]};
}

float AreaFinder::Find(const Scene& scene, std::span<const Glyph> glyphs, Copies& copies) {
  constexpr int kComparisonsForEachPixel = 24;
  const ConstTile& tile = scene.tile;
  Weigh(tile, glyphs);
  allowance_ = static_cast<int64_t>(kComparisonsForEachPixel * tile.pixel_count());
  TrySlants(scene, copies);
  const auto probe = [&](int x, int y, uint32_t& slot) {
    const uint32_t there = std::exchange(slot, PlaceOf(scene, x, y));
    if (states_[y * width_ + x] >= kTried || allowance_ < 0) return;
    // Counted from the start of the scene's first row, a place that is out of reach comes last.
    const uint32_t place = there - PlaceOf(scene, -scene.left, scene.first_y);
    const uint32_t row = std::min<uint32_t>(place / scene.image_width, scene.rows.size());
    const int column = static_cast<int>(place % scene.image_width) - scene.left;
    Offer(scene, GrowBest(scene, x, y, {x - column, y - scene.first_y - static_cast<int>(row)}), y,
          copies);
  };
  // Anchors span several rows, and would miss one that repeats alone.
  for (int y = 0; y < tile.height; ++y) {
    if (y == 0 || std::memcmp(tile.row(y), tile.row(y - 1), tile.row_bytes()) != 0) {
      probe(0, y, SlotOfRow(scene, 0, y, tile.width));
    } else if (detailed()) {
      // It has no weight, as in a drawing it is free, but a photograph would pay for it.
      const Copy copy = Grow(scene, 0, y, {0, 1});
      if (copy.width < std::max(width_, 32)) continue;
      Mark(copy, copy.height, kCovered);
      copies.push_back(copy);
    }
  }
  for (int y = 0; y < tile.height; ++y) {
    ForEachAnchor(scene, y, 0, tile.width, [&](int x, uint32_t& slot) { probe(x, y, slot); });
  }
  return static_cast<float>(copied_) / static_cast<float>(novel_);
}

}  // namespace cosette::image::copies
