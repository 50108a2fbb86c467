#include "libcodec/image/lossless/spatial/wave_pass.h"

namespace cosette::image::spatial {
namespace {

constexpr int kChannelLag = 4;
constexpr int kWindowSteps = 128;
constexpr int kRun = WavePixels::kRun;

struct Lanes {
  const Channel& channel;
  size_t turn;
  int step;
  const float* means;
  const float* scales;
  entropy::Shape shape;
  int32_t* ranks;

  entropy::Bounds bounds() const {
    return channel.bounded ? entropy::Bounds{0, static_cast<int32_t>(channel.highest)}
                           : entropy::Bounds{};
  }
};

struct EncodingSide {
  void StartRun(int step) { pixels.ReadRun(tile, step); }
  void Code(const Lanes& lanes) {
    pixels.Split(layout.coded()[lanes.turn].field, lanes.step, lanes.ranks);
    coder.bounds = lanes.bounds();
    coder.Encode(lanes.means, lanes.scales, lanes.ranks, lanes.shape);
  }
  void Committed(const Lanes&) {}
  void EndRun(int) {}

  const ConstTile& tile;
  const TileLayout& layout;
  WavePixels& pixels;
  entropy::LaneEncoder& coder;
};

struct DecodingSide {
  void StartRun(int step) { pixels.ResetRun(layout.lowest(), step); }
  void Code(const Lanes& lanes) {
    coder.bounds = lanes.bounds();
    coder.Decode(lanes.means, lanes.scales, lanes.ranks, lanes.shape);
  }
  void Committed(const Lanes& lanes) {
    pixels.Join(layout.coded()[lanes.turn].field, lanes.step, lanes.ranks);
  }
  void EndRun(int step) { pixels.WriteRun(tile, step); }

  const Tile& tile;
  const TileLayout& layout;
  WavePixels& pixels;
  entropy::LaneDecoder& coder;
};

}  // namespace

void WavePass::Begin(const ConstTile& tile, const TileLayout& layout, bool remember) {
  wave_.Begin(tile.width, tile.height);
  pixels_.Begin(wave_, tile.format);
  remember_ = remember;
  window_ = remember ? wave_.steps() + 2 * kRun : kWindowSteps;
  for (size_t turn = 0; turn < layout.coded().size(); ++turn) {
    Track& track = tracks_[turn];
    for (WavePlane* plane : {&track.values, &track.residuals}) plane->Begin(wave_, window_);
    for (WavePlane* plane : {&track.means, &track.scales})
      plane->Begin(wave_, remember ? window_ : 1);
    Channel& channel = track.channel;
    channel = {static_cast<float>(layout.coded()[turn].highest_rank),
               layout.range() == entropy::Range::kNarrow, track.values.data(),
               track.residuals.data()};
    for (size_t r = 0; r < std::min<size_t>(turn, kMaxReferences); ++r) {
      channel.reference_values[r] = tracks_[turn - 1 - r].channel.values;
      channel.reference_residuals[r] = tracks_[turn - 1 - r].channel.residuals;
    }
  }
}

template <typename Side>
void WavePass::Run(std::span<const ChannelModel> models, Side side) {
  std::array<SpatialKernels, kMaxChannels> kernels{};
  for (size_t turn = 0; turn < models.size(); ++turn) {
    kernels[turn] = SelectSpatialKernels(models[turn].predictor, models[turn].references);
  }
  alignas(64) int32_t ranks[kWaveLanes];
  const auto code_step = [&](size_t turn, int step, int index) {
    Track& track = tracks_[turn];
    const Place place{index, wave_.limits(step)};
    float* means = track.means.data() + (remember_ ? index : 0);
    float* scales = track.scales.data() + (remember_ ? index : 0);
    const Lanes lanes{
        track.channel, turn, step, means, scales, entropy::Shape(models[turn].curvature), ranks};
    kernels[turn].predict(track.channel, models[turn], place, means, scales);
    side.Code(lanes);
    kernels[turn].commit(track.channel, place, means, ranks);
    track.values.FillBorders(track.channel.values + index, step);
    track.residuals.FillBorders(track.channel.residuals + index, step);
    side.Committed(lanes);
  };

  // A run of steps is complete once the first channel is through the run after it.
  for (int start = 0, origin = 0; start < wave_.steps() + kRun; start += kRun) {
    if (start - origin == window_) {
      origin = start;
      for (size_t turn = 0; turn < models.size(); ++turn) {
        tracks_[turn].values.Slide();
        tracks_[turn].residuals.Slide();
      }
    }
    side.StartRun(start);
    for (int tick = start; tick < start + kRun; ++tick) {
      for (size_t turn = 0; turn < models.size(); ++turn) {
        const int step = tick - kChannelLag * static_cast<int>(turn);
        if (step >= 0 && step < wave_.steps()) code_step(turn, step, (step - origin) * kWavePitch);
      }
    }
    if (start > 0) side.EndRun(start - kRun);
  }
}

void WavePass::Encode(const ConstTile& tile, const TileLayout& layout,
                      std::span<const ChannelModel> models, bool remember,
                      entropy::LaneEncoder& coder) {
  Begin(tile, layout, remember);
  Run(models, EncodingSide{tile, layout, pixels_, coder});
}

void WavePass::Decode(const Tile& tile, const TileLayout& layout,
                      std::span<const ChannelModel> models, entropy::LaneDecoder& coder) {
  Begin(tile, layout, false);
  Run(models, DecodingSide{tile, layout, pixels_, coder});
}

}  // namespace cosette::image::spatial
