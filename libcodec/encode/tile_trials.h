// The ways of coding a tile losslessly, each as a trial that offers its result.
#pragma once

#include <functional>

#include "libcodec/encode/photo_tile.h"
#include "libcodec/encode/tile_survey.h"
#include "libcodec/methods/bilevel/model.h"
#include "libcodec/methods/copies/encoder/encoder.h"
#include "libcodec/methods/cutout/encoder/encoder.h"
#include "libcodec/methods/matches/encoder/encoder.h"
#include "libcodec/methods/palette/encoder/encoder.h"

namespace cosette::image {

// A tile and its smallest coding so far, which at first is its stored pixels.
class Contest {
 public:
  explicit Contest(const ConstTile& tile) : tile_(tile), size_(tile.row_bytes() * tile.height) {}

  const ConstTile& tile() const { return tile_; }
  size_t size() const { return size_; }
  Method method() const { return best_.method; }
  // So few bytes are not worth another trial.
  bool settled() const { return size_ <= 24; }

  void Offer(CodedTile trial);
  // Call once.
  CodedTile Take();

 private:
  ConstTile tile_;
  size_t size_;
  CodedTile best_{Method::kStoredPixels, {}};
};

// Keeps scratch memory from tile to tile.
class TileTrials {
 public:
  void set_effort(int effort) { effort_ = effort; }

  // With `may_give_up`, it stops once it looks likely to lose.
  void Matches(Contest& contest, bool may_give_up = false);
  // With `may_give_up`, it is left out if its estimate is hopeless.
  void Photo(Contest& contest, bool may_give_up = false);
  // For one channel with a max value of 1.
  void TwoLevels(Contest& contest, const Survey& survey);

  // Whether the tile has few enough colours for Palette, which then must be given the same tile.
  bool CountColours(const ConstTile& tile) { return palette_.Begin(tile, tile.pixel_count() / 4); }
  void Palette(Contest& contest, const Survey& survey, palette::FileColours file_colours);

  // These do nothing unless a quick look at the tile finds what they are for.
  void Ramps(Contest& contest, const Survey& survey);
  void Grain(Contest& contest);
  void Holes(Contest& contest, const Survey& survey);

  copies::Findings FindRepeatsWithin(const ConstTile& tile, bool drawn);
  // `code_remainder` must not call this again.
  void Copies(Contest& contest, const copies::Findings& findings,
              const std::function<void(Contest&)>& code_remainder);

 private:
  // `code_nested` is given the tile of differences.
  void Differences(Contest& contest, differences::Distances distances,
                   const std::function<void(Contest&)>& code_nested);
  void CopiesOfDifferences(Contest& contest, const copies::Findings& findings);

  int effort_ = 0;
  PhotoEncoder photo_;
  matches::MatchEncoder matches_;
  bilevel::Tables bilevel_;
  palette::PaletteEncoder palette_;
  cutout::CutoutEncoder cutout_;
  Bytes differences_;
  // Differences may be taken of a remainder, and have copies of their own.
  copies::CopyEncoder pixel_copies_;
  copies::CopyEncoder difference_copies_;
  copies::Finder finder_;
};

}  // namespace cosette::image
