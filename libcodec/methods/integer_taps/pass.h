// One pass of the wavefront over a tile of integer taps: what encoding, fitting and decoding do
// alike.
#pragma once

#include "libcodec/methods/integer_taps/kernels.h"

namespace cosette::image::taps {

class Pass {
 public:
  // For each tick, calls code(first, end) with the turns of the channels that have a step,
  // once their means, scales and ranks are in step(). `tile` has even levels.
  template <typename Code>
  void Encode(const ConstTile& tile, const wave::TileLayout& layout, const TileModel& model,
              Code code) {
    Begin(tile, layout, model);
    for (int start = 0; start < wave_.steps() + kRun; start += kRun) {
      pixels_.ReadRun(tile, start);
      for (int tick = start; tick < start + kRun; ++tick) {
        const auto [first, end] = Predict(tick);
        for (int turn = first; turn < end; ++turn) {
          pixels_.Split(layout.coded()[turn].field, tick - wave::kChannelLag * turn,
                        steps_[turn].ranks);
        }
        code(first, end);
        for (int turn = first; turn < end; ++turn) kernels_[turn].commit(steps_[turn]);
      }
    }
  }

  // Likewise, but `code` finds the ranks.
  template <typename Code>
  void Decode(const Tile& tile, const wave::TileLayout& layout, const TileModel& model, Code code) {
    Begin(tile, layout, model);
    for (int start = 0; start < wave_.steps() + kRun; start += kRun) {
      for (int tick = start; tick < start + kRun; ++tick) {
        const auto [first, end] = Predict(tick);
        code(first, end);
        for (int turn = first; turn < end; ++turn) kernels_[turn].commit(steps_[turn]);
        for (int turn = first; turn < end; ++turn) {
          pixels_.Join(layout.coded()[turn].field, turn == 0 ? &layout.lowest() : nullptr,
                       tick - wave::kChannelLag * turn, steps_[turn].ranks);
        }
      }
      // A run of steps is complete once the first channel is through the run after it.
      if (start > 0) pixels_.WriteRun(tile, start - kRun);
    }
  }

  Step& step(int turn) { return steps_[turn]; }

 private:
  static constexpr int kRun = wave::WavePixels::kRun;

  void Begin(const ConstTile& tile, const wave::TileLayout& layout, const TileModel& model);
  std::pair<int, int> Predict(int tick);

  std::array<Step, kMaxChannels> steps_;
  std::array<Kernels, kMaxChannels> kernels_{};
  int channels_ = 0;
  wave::BasicWavefront<int16_t> wave_;
  wave::WavePixels pixels_;
  AlignedBuffer<int16_t> rows_;
  int16_t* row_ = nullptr;
  // For each of the last delay_ ticks, the last lanes of every plane.
  AlignedBuffer<int16_t> waiting_;
  int delay_ = 0;
  int phase_ = 0;
};

}  // namespace cosette::image::taps
