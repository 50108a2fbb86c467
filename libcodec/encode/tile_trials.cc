#include "libcodec/encode/tile_trials.h"

#include "libcodec/core/image/tile_samples.h"
#include "libcodec/methods/bilevel/encoder/encoder.h"
#include "libcodec/methods/copies/encoder/run_finder.h"
#include "libcodec/methods/differences/encoder/encoder.h"
#include "libcodec/methods/differences/encoder/period.h"

namespace cosette::image {
namespace {

using differences::Distances;

void TryLayouts(Contest& contest, const copies::Findings& findings, copies::CopyEncoder& encoder,
                const std::function<void(Contest&)>& code_remainder) {
  using copies::Layout;
  encoder.Begin(contest.tile(), findings);
  const auto try_layout = [&](Layout layout) {
    CodedTile nested;
    if (encoder.coverage().uncovered() > 0) {
      Contest remainder(encoder.Remainder(layout));
      code_remainder(remainder);
      nested = remainder.Take();
    }
    contest.Offer(encoder.Write(layout, nested));
  };
  const TileSize grid = encoder.coverage().RemainderSize(Layout::kGrid);
  const bool sparse =
      4 * encoder.coverage().uncovered() < static_cast<size_t>(grid.width) * grid.height;
  if (!findings.scattered) try_layout(Layout::kGrid);
  if (findings.scattered || sparse) try_layout(Layout::kPacked);
}

}  // namespace

void Contest::Offer(CodedTile trial) {
  if (trial.payload.size() >= size_) return;
  size_ = trial.payload.size();
  best_ = std::move(trial);
}

CodedTile Contest::Take() {
  if (best_.method == Method::kStoredPixels) AppendPixels(tile_, best_.payload);
  return std::move(best_);
}

void TileTrials::Matches(Contest& contest, bool may_give_up) {
  CodedTile trial{Method::kMatches, {}};
  if (matches_.Encode(contest.tile(), may_give_up ? contest.size() : 0, trial.payload))
    contest.Offer(std::move(trial));
}

void TileTrials::Photo(Contest& contest, bool may_give_up) {
  photo_.Begin(contest.tile());
  // Fitting seldom halves the size, so it would not catch up with a method that far ahead.
  if (may_give_up && 2 * contest.size() < photo_.Estimate()) return;
  CodedTile trial;
  photo_.Encode(effort_, trial);
  contest.Offer(std::move(trial));
}

void TileTrials::TwoLevels(Contest& contest, const Survey& survey) {
  // It wins where there is little to code, or the same things over again.
  if (survey.surprise < 0.05F) Matches(contest);
  if (!contest.settled()) contest.Offer(bilevel::Encode(contest.tile(), bilevel_));
}

void TileTrials::Palette(Contest& contest, const Survey& survey,
                         palette::FileColours file_colours) {
  palette_.Sort(file_colours);
  Contest colours(palette_.Colours());
  Contest indices(palette_.Indices());
  if (palette_.size() == 2) {
    TwoLevels(indices, survey);
  } else {
    Matches(colours);
    Differences(colours, {1, 0}, [&](Contest& steps) { Matches(steps); });
    if (colours.size() >= contest.size()) return;
    Matches(indices);
    if (survey.surprise > 0.1F) Photo(indices);
  }
  contest.Offer(palette_.Write(colours.Take(), indices.Take()));
}

void TileTrials::Differences(Contest& contest, Distances distances,
                             const std::function<void(Contest&)>& code_nested) {
  Contest nested(differences::TakeDifferences(contest.tile(), distances, differences_));
  code_nested(nested);
  contest.Offer(differences::Write(distances, nested.Take()));
}

void TileTrials::CopiesOfDifferences(Contest& contest, const copies::Findings& findings) {
  if (findings.empty()) return;
  TryLayouts(contest, findings, difference_copies_,
             [&](Contest& remainder) { Matches(remainder); });
}

void TileTrials::Ramps(Contest& contest, const Survey& survey) {
  if (contest.settled()) return;
  for (const Distances distances : SimplerDifferences(contest.tile(), survey)) {
    Differences(contest, distances, [&](Contest& nested) {
      Matches(nested);
      if (nested.settled() || nested.size() > 4 * contest.size()) return;
      const copies::Findings findings = FindRepeatsWithin(nested.tile(), true);
      if (findings.share > 0.5F) CopiesOfDifferences(nested, findings);
    });
  }
}

void TileTrials::Grain(Contest& contest) {
  if (const std::optional<Distances> period = differences::FindPeriod(contest.tile())) {
    const auto photo = [&](Contest& nested) { Photo(nested); };
    if (period->across > 0) Differences(contest, {period->across, 0}, photo);
    if (period->down > 0) Differences(contest, {0, period->down}, photo);
  } else if (copies::HasRecycledGrain(contest.tile())) {
    Differences(contest, {1, 0}, [&](Contest& nested) {
      CopiesOfDifferences(nested, {.areas = copies::FindRuns(nested.tile()), .scattered = true});
    });
  }
}

void TileTrials::Holes(Contest& contest, const Survey& survey) {
  if (!cutout_.Begin(contest.tile())) return;
  Contest mask(cutout_.mask());
  Contest filled(cutout_.filled());
  TwoLevels(mask, survey);
  Photo(filled);
  Ramps(filled, survey);
  contest.Offer(cutout_.Write(mask.Take(), filled.Take()));
}

copies::Findings TileTrials::FindRepeatsWithin(const ConstTile& tile, bool drawn) {
  std::vector<const uint8_t*> rows;
  finder_.Reset(tile.pixel_count());
  return finder_.Find(copies::Scene::Of(tile, rows), drawn);
}

void TileTrials::Copies(Contest& contest, const copies::Findings& findings,
                        const std::function<void(Contest&)>& code_remainder) {
  TryLayouts(contest, findings, pixel_copies_, code_remainder);
}

}  // namespace cosette::image
