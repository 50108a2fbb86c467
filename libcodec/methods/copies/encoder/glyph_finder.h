// Finds the marks on a flat ground that have occurred before: letters, mostly.
#pragma once

#include <unordered_map>

#include "libcodec/methods/copies/copy.h"
#include "libcodec/methods/copies/encoder/scene.h"

namespace cosette::image::copies {

struct Glyph {
  Copy copy;
  uint64_t ground;
};

// The colours that fill much of the tile in long runs, commonest first. Quick to tell.
std::vector<uint64_t> GroundsOf(const ConstTile& tile);

class GlyphFinder {
 public:
  // Forgets the earlier tiles.
  void Reset() { places_.clear(); }
  // Appends to `glyphs`.
  void Find(const Scene& scene, uint64_t ground, std::vector<Glyph>& glyphs);

 private:
  struct Box {
    int left, top, right, bottom;
  };
  // In the image.
  struct Place {
    int x, y;
  };

  void FindMarks(const ConstTile& tile, uint64_t ground);
  uint32_t Root(uint32_t mark);
  bool Recall(const Scene& scene, Copy& copy);
  bool RecallPart(const Scene& scene, Copy& copy) const;

  std::vector<Box> marks_;
  std::vector<uint32_t> parents_;
  // Where each mark was first seen, by a hash of its box.
  std::unordered_map<uint64_t, Place> places_;
  // Those that have occurred again lately, with their sources in the image.
  Copies familiar_;
};

}  // namespace cosette::image::copies
