#include "libcodec/core/wave/wave_pass.h"

namespace cosette::image::wave {
namespace {

constexpr int kWindowSteps = 128;
constexpr int kRun = WavePixels::kRun;

struct EncodingSide {
  void StartRun(int step) { pixels.ReadRun(tile, step); }
  void Fetch(size_t turn, Step& step) {
    pixels.Split(layout.coded()[turn].field, step.number, step.ranks);
  }
  void Deliver(size_t, const Step&) {}
  void EndRun(int) {}

  const ConstTile& tile;
  const TileLayout& layout;
  WavePixels& pixels;
  StepCoder* coder;  // null in a survey
};

struct DecodingSide {
  void StartRun(int) {}
  void Fetch(size_t, Step&) {}
  void Deliver(size_t turn, const Step& step) {
    pixels.Join(layout.coded()[turn].field, turn == 0 ? &layout.lowest() : nullptr, step.number,
                step.ranks);
  }
  void EndRun(int step) { pixels.WriteRun(tile, step); }

  const Tile& tile;
  const TileLayout& layout;
  WavePixels& pixels;
  StepCoder* coder;
};

}  // namespace

void WavePass::Begin(const ConstTile& tile, const TileLayout& layout, const TileModel& model,
                     bool whole) {
  wave_.Begin(tile.width, tile.height);
  pixels_.Begin(wave_, tile.format, layout.lowest());
  commit_ = SelectCommitKernel();
  window_ = whole ? wave_.steps() + 2 * kRun : kWindowSteps;
  track_count_ = static_cast<int>(model.size());
  for (size_t turn = 0; turn < model.size(); ++turn) {
    Track& track = tracks_[turn];
    for (WavePlane* plane : {&track.values, &track.residuals}) plane->Begin(wave_, window_);
    Channel& channel = track.channel;
    channel = {static_cast<float>(layout.coded()[turn].highest_rank),
               layout.range() == entropy::Range::kNarrow, track.values.data(),
               track.residuals.data()};
    for (size_t r = 0; r < std::min<size_t>(turn, kMaxReferences); ++r) {
      channel.reference_values[r] = tracks_[turn - 1 - r].channel.values;
      channel.reference_residuals[r] = tracks_[turn - 1 - r].channel.residuals;
      channel.reference_highest[r] = tracks_[turn - 1 - r].channel.highest;
    }
    track.filter = Filter(model[turn]);
  }
}

inline void WavePass::Commit(Track& track) {
  Step& step = track.step;
  commit_(track.channel, step);
  track.values.FillBorders(track.channel.values + step.place.index, step.number);
  track.residuals.FillBorders(track.channel.residuals + step.place.index, step.number);
}

// The channels' steps in one tick do not depend on each other. Taking them through each stage
// together lets the processor overlap them.
template <typename Side>
void WavePass::Tick(int tick, int origin, Side& side) {
  const int first = tick < wave_.steps() ? 0 : (tick - wave_.steps()) / kChannelLag + 1;
  const int end = std::min(tick / kChannelLag + 1, track_count_);
  for (int turn = first; turn < end; ++turn) {
    Track& track = tracks_[turn];
    const int number = tick - kChannelLag * turn;
    track.step.number = number;
    track.step.place = {(number - origin) * kWavePitch, wave_.limits(number)};
    side.Fetch(turn, track.step);
    track.filter.FindMeans(track.channel, track.step);
  }
  if (side.coder != nullptr) {
    for (int turn = first; turn < end; ++turn) {
      tracks_[turn].filter.FindScales(tracks_[turn].channel, tracks_[turn].step);
    }
    for (int turn = first; turn < end; ++turn) {
      side.coder->Code(turn, tracks_[turn].channel, tracks_[turn].step);
    }
  }
  for (int turn = first; turn < end; ++turn) Commit(tracks_[turn]);
  for (int turn = first; turn < end; ++turn) side.Deliver(turn, tracks_[turn].step);
}

template <typename Side>
void WavePass::Run(Side side) {
  // A run of steps is complete once the first channel is through the run after it.
  for (int start = 0, origin = 0; start < wave_.steps() + kRun; start += kRun) {
    if (start - origin == window_) {
      origin = start;
      for (int turn = 0; turn < track_count_; ++turn) {
        tracks_[turn].values.Slide();
        tracks_[turn].residuals.Slide();
      }
    }
    side.StartRun(start);
    for (int tick = start; tick < start + kRun; ++tick) Tick(tick, origin, side);
    if (start > 0) side.EndRun(start - kRun);
  }
}

void WavePass::Encode(const ConstTile& tile, const TileLayout& layout, const TileModel& model,
                      StepCoder& coder) {
  Begin(tile, layout, model, false);
  Run(EncodingSide{tile, layout, pixels_, &coder});
}

void WavePass::Decode(const Tile& tile, const TileLayout& layout, const TileModel& model,
                      StepCoder& coder) {
  Begin(tile, layout, model, false);
  Run(DecodingSide{tile, layout, pixels_, &coder});
}

void WavePass::Survey(const ConstTile& tile, const TileLayout& layout, const TileModel& model) {
  Begin(tile, layout, model, true);
  Run(EncodingSide{tile, layout, pixels_, nullptr});
}

void WavePass::Refilter(size_t turn, const ChannelModel& model) {
  Track& track = tracks_[turn];
  Step& step = track.step;
  track.filter = Filter(model);
  track.residuals.Rewind();
  const CommitKernel store_residuals = SelectResidualKernel();
  for (int number = 0; number < wave_.steps(); ++number) {
    step.place = {number * kWavePitch, wave_.limits(number)};
    track.filter.FindMeans(track.channel, step);
    store_residuals(track.channel, step);
    track.residuals.FillBorders(track.channel.residuals + step.place.index, number);
  }
}

}  // namespace cosette::image::wave
