#include "libcodec/encode/lossless_tile.h"

#include "libcodec/encode/tile_trials.h"
#include "libcodec/methods/palette/decoder.h"

namespace cosette::image {
namespace {

// Above this share of surprises, a tile is more photograph than drawing.
constexpr float kBusy = 0.3F;
// Above this one, the match coder has nothing to go by.
constexpr float kAllGrain = 0.92F;

// Picks the trials for one tile. An ordinary photograph gets only Photo.
class Chooser {
 public:
  Chooser(TileTrials& trials, const TileHints& hints) : trials_(trials), hints_(hints) {}

  CodedTile Choose(const ConstTile& tile) {
    const Survey survey = hints_.survey != nullptr ? *hints_.survey : SurveyOf(tile);
    copies::Findings own;
    if (hints_.findings == nullptr) own = trials_.FindRepeatsWithin(tile, survey.LooksDrawn());
    copies::Findings& findings = hints_.findings != nullptr ? *hints_.findings : own;
    Contest copied(tile);
    if (!findings.empty()) {
      trials_.Copies(copied, findings, [&](Contest& remainder) {
        TryUncopied(remainder, SurveyOf(remainder.tile()), 0);
      });
    }
    const size_t with_copies = copied.method() == Method::kCopies ? copied.size() : 0;
    // The match coder finds repeats within a tile too, and may do so for less.
    const bool far_ahead =
        with_copies < 48 || (!survey.LooksDrawn() && findings.share > 0.4F && findings.reaches_out);
    if (with_copies != 0 && far_ahead) return copied.Take();

    Contest uncopied(tile);
    TryUncopied(uncopied, survey, with_copies);
    // A tile that stands alone is quicker to crop, and no other's damage harms it.
    const size_t margin = findings.reaches_out ? with_copies / 64 : 0;
    if (with_copies != 0 && with_copies + margin < uncopied.size()) return copied.Take();
    findings = {};
    return uncopied.Take();
  }

 private:
  // The predictive methods make as much of the levels of 8-bit grey as a palette would.
  bool MayHaveFewColours(const Survey& survey, bool drawn, bool deep) const {
    return hints_.indexed || survey.LooksQuantised() ||
           (survey.colours <= kLargestTilePalette &&
            (deep || (drawn && (!survey.grey || survey.colours <= 2))));
  }

  // `with_copies` is the size to beat if the tile has repeats, else 0.
  void TryUncopied(Contest& contest, const Survey& survey, size_t with_copies) {
    const ConstTile& tile = contest.tile();
    if (tile.format.channels == 1 && tile.format.max_value == 1)
      return trials_.TwoLevels(contest, survey);
    // An icon or a sprite is over quickly, and too small to judge by a sample.
    const bool small =
        tile.pixel_count() <= 1 << 16 && tile.width <= 512 && survey.surprise < kAllGrain;
    const bool drawn = small || survey.LooksDrawn() || with_copies != 0;
    const bool deep = tile.format.sample_bytes() > 1;
    const bool busy = survey.surprise > kBusy;
    const bool few = MayHaveFewColours(survey, drawn, deep) && trials_.CountColours(tile);

    // On a busy tile of few colours, it is the indices that the match coder does well on.
    const bool matched = drawn && (small || !few || !busy);
    if (matched) trials_.Matches(contest);
    trials_.Ramps(contest, survey);
    if (contest.settled() || (matched && with_copies != 0 && contest.size() > 2 * with_copies))
      return;
    if (few) trials_.Palette(contest, survey, hints_.palette);
    trials_.Photo(contest, matched && !busy);
    // Depth maps and cut-out artwork are worth a try even when they are busy.
    const bool unusual = (deep || tile.format.has_alpha()) && survey.surprise < kAllGrain;
    if (!drawn && !few && ((!busy && !survey.LooksRagged()) || unusual))
      trials_.Matches(contest, true);
    // Nothing predicts a jumble of colours, but the match coder learns which of them occur.
    const bool jumbled = 3 * contest.size() > 2 * tile.row_bytes() * tile.height &&
                         survey.colours < survey.pixels * 2 / 3;
    if (jumbled && !drawn && !few && !survey.grey) trials_.Matches(contest);
    if (survey.surprise > 0.1F) trials_.Holes(contest, survey);
    // Grain takes over a bit a pixel.
    if (!survey.LooksDrawn() && with_copies == 0 && 8 * contest.size() > tile.pixel_count())
      trials_.Grain(contest);
  }

  TileTrials& trials_;
  const TileHints& hints_;
};

}  // namespace

LosslessEncoder::LosslessEncoder() : trials_(std::make_unique<TileTrials>()) {}
LosslessEncoder::~LosslessEncoder() = default;

void LosslessEncoder::Encode(const ConstTile& tile, int effort, CodedTile& coded,
                             const TileHints& hints) {
  trials_->set_effort(effort);
  if (effort >= kFirstThoroughEffort) {
    coded = Chooser(*trials_, hints).Choose(tile);
    return;
  }
  // There is time for one method only. Indices seldom have an order to predict along.
  Contest contest(tile);
  if (hints.indexed || matches::MostlyFlat(tile)) {
    trials_->Matches(contest);
  } else {
    trials_->Photo(contest);
  }
  coded = contest.Take();
}

}  // namespace cosette::image
