// Lossless coding of one tile, by the smallest of the methods that look promising.
#pragma once

#include <memory>

#include "libcodec/core/image/tile.h"

namespace cosette::image {

namespace copies {
struct Findings;
}
struct Survey;
class TileTrials;

// Below this, there is no time to look for repeats, few colours or ramps.
constexpr int kFirstThoroughEffort = 2;

// What the caller knows of a tile.
struct TileHints {
  // Whether the samples are indices into a palette, and its colours if they are at hand.
  bool indexed = false;
  std::span<const std::array<uint8_t, 4>> palette = {};
  const Survey* survey = nullptr;
  // What the tile can copy; it is emptied if it goes unused. Without it, the tile is searched for
  // repeats of itself, and the result stands alone.
  copies::Findings* findings = nullptr;
};

// Keeps scratch memory from tile to tile: use one on each thread.
class LosslessEncoder {
 public:
  LosslessEncoder();
  ~LosslessEncoder();

  void Encode(const ConstTile& tile, int effort, CodedTile& coded, const TileHints& hints);
  void Encode(const ConstTile& tile, int effort, CodedTile& coded, bool indexed = false) {
    Encode(tile, effort, coded, TileHints{indexed});
  }

 private:
  std::unique_ptr<TileTrials> trials_;
};

}  // namespace cosette::image
