#include "libcodec/encode/photo_tile.h"

#include "libcodec/core/wave/encoder/model_fit.h"
#include "libcodec/methods/integer_taps/encoder/encoder.h"
#include "libcodec/methods/integer_taps/encoder/fit.h"
#include "libcodec/methods/learned_mixture/encoder/encoder.h"
#include "libcodec/methods/matches/encoder/encoder.h"
#include "libcodec/methods/spatial/encoder/encoder.h"

namespace cosette::image {
namespace {

using wave::Predictor;
using wave::TileLayout;

// A tile's samples as ranks among its levels.
class Ranked {
 public:
  Ranked(const ConstTile& source, bool thorough)
      : layout_(TileLayout::Choose(source, thorough)),
        tile_(layout_.WithEvenLevels(source, storage_)) {}
  Ranked(const Ranked&) = delete;
  Ranked& operator=(const Ranked&) = delete;

  const TileLayout& layout() const { return layout_; }
  const ConstTile& tile() const { return tile_; }
  bool narrow() const { return layout_.range() == entropy::Range::kNarrow; }

 private:
  Bytes storage_;
  TileLayout layout_;
  ConstTile tile_;
};

// Integer taps start a stream for each channel, which fewer bytes than this do not repay. And a
// tile that is so small or so flat may defeat a fit to a sample of it.
bool IsSlight(const CodedTile& coded) { return coded.payload.size() < 12000; }

// Artwork this small is over quickly, and its edges gain much from the gated predictor.
bool IsIcon(const ConstTile& tile) { return tile.width <= 256 && tile.height <= 256; }

// The rounds of integer taps at efforts 2 to 6.
std::span<const taps::FitRound> TapRounds(int effort) {
  using enum Predictor;
  static constexpr taps::FitRound kRounds[] = {{kQuick, 300, 500, 3},  {kLinear, 60, 0, 0},
                                               {kLinear, 0, 200, 3},   {kLinear, 60, 0, 0},
                                               {kLinear, 150, 300, 3}, {kLinear, 100, 0, 0},
                                               {kLinear, 300, 500, 3}, {kLinear, 1000, 2000, 4}};
  constexpr std::pair<size_t, size_t> kPlaces[] = {{0, 1}, {1, 2}, {3, 2}, {5, 2}, {5, 3}};
  const auto [first, count] = kPlaces[std::min(effort, 6) - 2];
  return std::span(kRounds).subspan(first, count);
}

// The first effort that has each of wave::kFitRounds.
constexpr int kEffortOfRound[] = {3, 5, 6, 7};
constexpr int kNetworkEffort = 8;
constexpr int kMixtureEffort = 9;

}  // namespace

class PhotoEncoder::Trials {
 public:
  void Begin(const ConstTile& tile) {
    tile_ = tile;
    quick_.payload.clear();
  }

  // Effort 1's result, made once.
  const CodedTile& Quick() {
    if (!quick_.payload.empty()) return quick_;
    best_.payload.clear();
    // Histograms take too long, except that deep samples often have unused bits.
    const Ranked ranked(tile_, tile_.format.sample_bytes() > 1);
    // The fixed weights of the taps suit photographs, and not sharp edges between flat areas.
    constexpr size_t kFewPixels = 1 << 14;
    if (ranked.narrow() && tile_.pixel_count() >= kFewPixels && tile_.format.max_value >= 16 &&
        !matches::MostlyFlat(tile_, 2))
      TryTaps(ranked, {});
    if (best_.payload.empty() || IsSlight(best_))
      TrySpatial(ranked, wave::QuickModel(ranked.layout()));
    std::swap(quick_, best_);
    return quick_;
  }

  void Encode(int effort, CodedTile& coded) {
    const size_t quick_bytes = Quick().payload.size();
    // On an ordinary photograph each effort improves on the one below, so only its own trial is
    // made. Otherwise those of the lower efforts are too.
    bool ordinary = !IsSlight(quick_) && !IsIcon(tile_);
    std::swap(best_, quick_);
    quick_.payload.clear();
    if (effort > 1) {
      const Ranked ranked(tile_, true);
      const bool has_taps = ranked.narrow() && (ordinary || quick_bytes > 2000);
      if (has_taps) {
        TryTaps(ranked, TapRounds(effort));
        ordinary = ordinary && best_.payload.size() < quick_bytes - quick_bytes / 32;
        for (int lower = 2; lower < std::min(effort, 6) && !ordinary; ++lower)
          TryTaps(ranked, TapRounds(lower));
      }
      if (!ranked.narrow() || !ordinary || effort > 6) TryFloats(ranked, effort, ordinary);
    }
    std::swap(coded, best_);
  }

 private:
  void Offer(Method method) {
    if (!best_.payload.empty() && trial_.size() >= best_.payload.size()) return;
    best_.method = method;
    best_.payload.swap(trial_);
  }

  void TryTaps(const Ranked& ranked, std::span<const taps::FitRound> rounds) {
    taps::TileModel model = taps::QuickModel(ranked.layout());
    for (const taps::FitRound& round : rounds)
      tap_fit_.Improve(ranked.tile(), ranked.layout(), round, model);
    taps_.Encode(ranked.tile(), ranked.layout(), model, trial_);
    Offer(Method::kIntegerTaps);
  }

  void TrySpatial(const Ranked& ranked, const wave::TileModel& model, int lesson_interval = 0) {
    spatial_.Encode(ranked.tile(), ranked.layout(), model, lesson_interval, trial_);
    Offer(Method::kSpatial);
  }

  // The methods that predict in floats.
  void TryFloats(const Ranked& ranked, int effort, bool ordinary) {
    if (!ordinary || effort == 2) TrySpatial(ranked, wave::QuickModel(ranked.layout()));
    if (effort == 2 || ranked.layout().coded().empty()) return;
    wave::TileModel model = fit_.Begin(ranked.tile(), ranked.layout());
    const int fitting = effort == 5 && IsIcon(tile_) ? 6 : effort;
    const auto rounds = std::ranges::upper_bound(kEffortOfRound, fitting) - kEffortOfRound;
    for (int round = 0; round < rounds; ++round) {
      model = fit_.Refit(model, wave::kFitRounds[round]);
      // The gated predictor has many weights to repay.
      if (!ordinary || round + 1 == rounds || (round == 1 && !ranked.narrow()))
        TrySpatial(ranked, model);
    }
    if (effort == kNetworkEffort || (effort > kNetworkEffort && !ordinary))
      TrySpatial(ranked, model, 1);
    if (effort < kMixtureEffort) return;
    for (const wave::FitRound& round : wave::kWideRounds) model = fit_.Refit(model, round);
    mixture_.Encode(ranked.tile(), ranked.layout(), model, trial_);
    Offer(Method::kLearnedMixture);
  }

  taps::TapFit tap_fit_;
  taps::TapEncoder taps_;
  wave::ModelFit fit_;
  spatial::SpatialEncoder spatial_;
  mixture::MixtureEncoder mixture_;
  ConstTile tile_;
  CodedTile quick_;
  CodedTile best_;
  Bytes trial_;
};

PhotoEncoder::PhotoEncoder() : trials_(std::make_unique<Trials>()) {}
PhotoEncoder::~PhotoEncoder() = default;

void PhotoEncoder::Begin(const ConstTile& tile) { trials_->Begin(tile); }
size_t PhotoEncoder::Estimate() { return trials_->Quick().payload.size(); }
void PhotoEncoder::Encode(int effort, CodedTile& coded) { trials_->Encode(effort, coded); }

}  // namespace cosette::image
