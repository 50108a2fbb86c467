#include "libcodec/methods/integer_taps/encoder/fit.h"

namespace cosette::image::taps {
namespace {

int16_t Stored(float weight) {
  constexpr float kMost = (1 << kScaleWeightBits) - 1;
  return static_cast<int16_t>(std::isnan(weight) ? 0
                                                 : std::lround(std::clamp(weight, -kMost, kMost)));
}

// Ticks from one sample to the next. An odd stride visits every phase of a periodic pattern.
class Sampler {
 public:
  Sampler() = default;
  Sampler(const ConstTile& tile, int wanted)
      : stride_(wanted == 0 ? 0 : static_cast<int>(tile.pixel_count() / wanted) | 1),
        wait_(stride_ / 2 + 1) {}

  bool Due() {
    if (stride_ == 0 || --wait_ > 0) return false;
    wait_ = stride_;
    return true;
  }
  size_t MostOf(int steps) const { return stride_ == 0 ? 0 : steps / stride_ + 1; }

 private:
  int stride_ = 0;
  int wait_ = 0;
};

}  // namespace

TileModel QuickModel(const wave::TileLayout& layout) {
  TileModel model;
  for (size_t turn = 0; turn < layout.coded().size(); ++turn) {
    if (layout.References(Predictor::kQuick, turn) == 0) {
      model.push_back({Predictor::kQuick, 0, {88, -48, 16}, {10, 230, 120, 130}, 22});
    } else {
      model.push_back(
          {Predictor::kQuick, 1, {84, -40, 16, 126, -80, 36, -16}, {6, 130, 60, 240, 40}, 22});
    }
  }
  return model;
}

void TapFit::Improve(const ConstTile& tile, const wave::TileLayout& layout, const FitRound& round,
                     TileModel& model) {
  constexpr double kRidge = 8;
  struct Track {
    SampleKernels kernels;
    Sampler means;
    Sampler scales;
  };
  std::array<Track, kMaxChannels> tracks;
  const wave::WaveOrder wave(tile.width, tile.height);
  for (size_t turn = 0; turn < model.size(); ++turn) {
    const TermCounts counts = CountTaps(round.predictor, layout.References(round.predictor, turn));
    tracks[turn] = {SelectSampleKernels(round.predictor, counts.references),
                    {tile, counts.mean() * round.mean_samples},
                    {tile, counts.scale * round.scale_samples}};
    means_[turn].Begin(counts.mean());
    scales_[turn].Begin(
        1 + counts.scale,
        tracks[turn].scales.MostOf(wave.steps()) * kWaveLanes / modelling::kSampleLanes,
        modelling::ScaleFit::Link::kLinear);
  }
  pass_.Encode(tile, layout, model, [&](int first, int end) {
    for (int turn = first; turn < end; ++turn) {
      Track& track = tracks[turn];
      if (track.means.Due()) track.kernels.sample_mean(pass_.step(turn), means_[turn]);
      if (track.scales.Due()) track.kernels.sample_scale(pass_.step(turn), scales_[turn]);
    }
  });
  for (size_t turn = 0; turn < model.size(); ++turn) {
    ChannelModel& channel = model[turn];
    channel.predictor = round.predictor;
    channel.references = layout.References(round.predictor, turn);
    const TermCounts counts = CountTaps(channel.predictor, channel.references);
    channel.mean_weights.resize(counts.mean());
    // New terms start with no weight.
    channel.scale_weights.resize(1 + counts.scale);
    if (round.mean_samples > 0) {
      std::ranges::transform(means_[turn].Solve(kRidge, 1.0 / kOne), channel.mean_weights.begin(),
                             [](float weight) { return Stored(weight * kOne); });
    }
    if (round.scale_samples == 0) continue;
    std::vector<float> weights(channel.scale_weights.begin(), channel.scale_weights.end());
    float curvature = channel.shape().curvature();
    scales_[turn].Refine(round.scale_steps, weights, curvature);
    std::ranges::transform(weights, channel.scale_weights.begin(), Stored);
    channel.curvature = static_cast<uint8_t>(Stored(curvature * 8));
  }
}

}  // namespace cosette::image::taps
