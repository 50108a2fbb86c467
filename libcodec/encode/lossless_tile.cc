#include "libcodec/encode/lossless_tile.h"

#include "libcodec/core/image/tile_samples.h"
#include "libcodec/encode/photo_tile.h"
#include "libcodec/methods/matches/encoder/encoder.h"

namespace cosette::image {

struct LosslessEncoder::Scratch {
  PhotoEncoder photo;
  matches::MatchEncoder matches;
  CodedTile trial;
};

LosslessEncoder::LosslessEncoder() : scratch_(std::make_unique<Scratch>()) {}
LosslessEncoder::~LosslessEncoder() = default;

void LosslessEncoder::Encode(const ConstTile& tile, int effort, CodedTile& coded, bool indexed) {
  coded.method = Method::kStoredPixels;
  size_t smallest = tile.row_bytes() * tile.height;
  CodedTile& trial = scratch_->trial;
  const auto keep_if_smaller = [&] {
    if (trial.payload.size() >= smallest) return;
    smallest = trial.payload.size();
    std::swap(coded, trial);
  };
  const auto try_matches = [&](size_t rival) {
    trial.method = Method::kMatches;
    if (scratch_->matches.Encode(tile, rival, trial.payload)) keep_if_smaller();
  };

  // Effort 1 has time for one method only. Indices seldom have an order to predict along.
  const bool matches_first = indexed || matches::MostlyFlat(tile);
  if (matches_first) try_matches(0);
  if (!matches_first || effort > 1) {
    PhotoEncoder& photo = scratch_->photo;
    photo.Begin(tile);
    const matches::Prospect prospect =
        matches_first || effort == 1 ? matches::Prospect::kNone : matches::ProspectOf(tile);
    if (prospect == matches::Prospect::kGood) try_matches(0);
    // Fitting seldom halves the size, so it would not catch up with matches that far ahead.
    if (coded.method != Method::kMatches || 2 * smallest >= photo.Estimate()) {
      photo.Encode(effort, trial);
      keep_if_smaller();
    }
    if (prospect == matches::Prospect::kDoubtful) try_matches(smallest + smallest / 4);
  }
  if (coded.method == Method::kStoredPixels) {
    coded.payload.clear();
    AppendPixels(tile, coded.payload);
  }
}

}  // namespace cosette::image
