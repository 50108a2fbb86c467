#include "libcodec/methods/integer_taps/pass.h"

namespace cosette::image::taps {
namespace {

// Taps reach back six steps, in a reference that is up to two lags ahead. One more row holds the
// first plane's border.
constexpr int kHistoryRows = 6 + wave::kMaxReferences * wave::kChannelLag + 1;
constexpr int kWindowRows = 160;
constexpr int kWaitingPitch = kPlanes * wave::kWaveBorder;

}  // namespace

void Pass::Begin(const ConstTile& tile, const wave::TileLayout& layout, const TileModel& model) {
  wave_.Begin(tile.width, tile.height);
  pixels_.Begin(wave_, tile.format, layout.lowest());
  row_ = rows_.ResetToZero((kHistoryRows + kWindowRows) * kTickPitch) + kHistoryRows * kTickPitch;
  delay_ = wave_.period() - wave::kWaveLag * kWaveLanes;
  waiting_.Reset(delay_ * kMaxChannels * kWaitingPitch);
  phase_ = 0;
  channels_ = static_cast<int>(model.size());
  for (int turn = 0; turn < channels_; ++turn) {
    steps_[turn].highest = static_cast<int16_t>(layout.coded()[turn].highest_rank);
    steps_[turn].waiting = &waiting_[turn * kWaitingPitch];
    steps_[turn].shape = model[turn].shape();
    steps_[turn].weights = WeightsOf(model[turn]);
    kernels_[turn] = SelectKernels(model[turn].predictor, model[turn].references);
  }
}

// The channels' steps in one tick do not depend on each other. Taking them through each stage
// together lets the processor overlap them.
std::pair<int, int> Pass::Predict(int tick) {
  if (row_ == rows_.data() + rows_.size()) {
    row_ = std::copy(row_ - kHistoryRows * kTickPitch, row_, rows_.data());
  }
  const int first = tick < wave_.steps() ? 0 : (tick - wave_.steps()) / wave::kChannelLag + 1;
  const int end = std::min(tick / wave::kChannelLag + 1, channels_);
  // The next channel looks a little past the end of a finished one.
  if (first > 0)
    std::fill_n(row_ - wave::kWaveBorder, std::min(first, channels_) * kChannelPitch, 0);
  for (int turn = first; turn < end; ++turn) {
    const int number = tick - wave::kChannelLag * turn;
    Step& step = steps_[turn];
    step.here = row_ + turn * kChannelPitch;
    step.limits = wave_.limits(number);
    step.waited =
        std::exchange(step.waiting, &waiting_[(phase_ * kMaxChannels + turn) * kWaitingPitch]);
    step.first_band = number < delay_;
    kernels_[turn].predict(step);
  }
  row_ += kTickPitch;
  if (++phase_ == delay_) phase_ = 0;
  return {first, end};
}

}  // namespace cosette::image::taps
