// Finds what each tile of an image can copy.
#pragma once

#include "libcodec/methods/copies/encoder/area_finder.h"
#include "libcodec/methods/copies/encoder/repeat_alarm.h"

namespace cosette::image::copies {

struct Findings {
  Copies areas = {};
  std::vector<Glyph> glyphs = {};
  // How much of the tile's detail they cover, and whether any has its source in another tile.
  float share = 0;
  bool reaches_out = false;
  // Whether most pixels differ from their neighbours, as in a photograph.
  bool detailed = false;
  // Whether what they leave is in crumbs, with no rows and columns to speak of.
  bool scattered = false;

  bool empty() const { return areas.empty() && glyphs.empty(); }
};

class Finder {
 public:
  // Forgets the earlier tiles. No scene will have more than about so many pixels.
  void Reset(size_t pixels);
  // Call for each tile in order. Unless it looks `drawn`, one that shows no sign of repeats is only
  // sampled.
  Findings Find(const Scene& scene, bool drawn);
  // Whether any tile was more than sampled.
  bool has_searched() const { return has_searched_; }

 private:
  bool has_searched_ = false;
  RepeatAlarm alarm_;
  GlyphFinder glyphs_;
  AreaFinder areas_;
  // The tiles that were not searched, by their places in the image.
  std::vector<Copy> passed_over_;
};

}  // namespace cosette::image::copies
