// Finds the rectangles of a tile that repeat earlier pixels, at any distance within the scene.
#pragma once

#include "libcodec/methods/copies/copy.h"
#include "libcodec/methods/copies/encoder/glyph_finder.h"

namespace cosette::image::copies {

class AreaFinder {
 public:
  // Forgets the earlier tiles, and makes room for so many pixels.
  void Reset(size_t pixels);
  // Notes a part of the scene that was not searched, so that it can serve as a source.
  void Index(const Scene& scene, int x, int y, TileSize size);
  // Appends rectangles that do not overlap. They must outdo the `glyphs` that they cover. Returns
  // the share of the tile's detail that either kind covers.
  float Find(const Scene& scene, std::span<const Glyph> glyphs, Copies& copies);
  // After Find.
  bool detailed() const { return 2 * novel_ > states_.size(); }
  bool Covers(int x, int y) const { return (states_[y * width_ + x] & kCovered) != 0; }

 private:
  struct Offset {
    int left = 0;
    int up = 0;
    bool operator==(const Offset&) const = default;
  };
  // The low bits of a pixel's state are its weight: what it is likely to cost if it is not copied.
  enum State : uint8_t { kWeight = 63, kTried = 64, kCovered = 128 };

  void Weigh(const ConstTile& tile, std::span<const Glyph> glyphs);
  uint32_t& SlotOfRow(const Scene& scene, int x, int y, int width);
  // Calls body(x, slot) for a choice of a row's pixels that depends only on what lies around each.
  template <typename Body>
  void ForEachAnchor(const Scene& scene, int y, int begin, int end, Body body);
  std::pair<int, int> RunAround(const Scene& scene, int x, int y, Offset offset, int begin,
                                int end);
  Copy Grow(const Scene& scene, int x, int y, Offset offset);
  Copy GrowBest(const Scene& scene, int x, int y, Offset found);
  void TrySlants(const Scene& scene, Copies& copies);
  void Offer(const Scene& scene, const Copy& copy, int y, Copies& copies);
  void Mark(const Copy& copy, int rows, State state);

  // Pixels' places in the image's raster order, modulo 2^32, by a hash of what lies there.
  std::vector<uint32_t> places_;
  int bits_ = 0;
  // The same for whole rows of tiles.
  std::vector<uint32_t> rows_;
  std::array<Offset, 2> recent_;
  Bytes states_;
  int width_ = 0;
  // Pixels that equal neither that above nor that to the left, and those of them that are copied.
  size_t novel_ = 0;
  size_t copied_ = 0;
  // Pixels that may yet be compared, which bounds the time on a tile full of near misses.
  int64_t allowance_ = 0;
};

}  // namespace cosette::image::copies
