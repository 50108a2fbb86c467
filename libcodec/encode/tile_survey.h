// What a few of a tile's rows tell about the methods that are worth trying on it.
#pragma once

#include <vector>

#include "libcodec/core/image/tile.h"
#include "libcodec/methods/differences/distances.h"

namespace cosette::image {

// Shares are of the pixels in the sample.
struct Survey {
  // Those that neither their neighbours foretell, nor what followed the same neighbours before.
  float surprise = 0;
  // Those that equal neither the pixel above nor that to the left.
  float novelty = 0;
  // Those that lie a large step from one of the two, and those of them that are no surprise.
  float steps = 0;
  float clean_steps = 0;
  size_t pixels = 0;
  // Distinct colours: a few too low if there are over a thousand.
  size_t colours = 0;
  bool grey = true;

  // Flat areas, clean edges or patterns, unlike even a smooth photograph.
  bool LooksDrawn() const;
  // Large steps, of which next to none is clean.
  bool LooksRagged() const;
  // Few colours with gaps between them.
  bool LooksQuantised() const;
};

Survey SurveyOf(const ConstTile& tile);

// The differences that are less of a surprise than the pixels: none, one or two kinds.
std::vector<differences::Distances> SimplerDifferences(const ConstTile& tile, const Survey& survey);

}  // namespace cosette::image
