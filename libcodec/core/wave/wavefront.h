// The skewed order in which 64 rows of a tile are coded at once, one in each lane.
//
// Each lane runs two pixels behind the one above it, so that everything up to the north-east of a
// pixel is known when its turn comes. At the end of its row a lane idles for a few steps and goes
// on to the row 64 further down, so the wave breaks only once in a tile. A plane stores one step
// after another, and any neighbour of all 64 pixels is then a run of 64 floats at a fixed offset.
#pragma once

#include <array>
#include <vector>

#include "libtransform/aligned_buffer.h"

namespace cosette::image::wave {

constexpr int kWaveLanes = 64;
constexpr int kWaveLag = 2;
// Steps by which a channel follows the one before it, so that it finds that one complete all round
// its pixels.
constexpr int kChannelLag = 4;
// So many lanes above the first and below the last can be read.
constexpr int kWaveBorder = 4;
constexpr int kWavePitch = 80;

// From a pixel to the one `dx` to its right and `dy` below it.
constexpr int WaveOffset(int dx, int dy) { return (dx + kWaveLag * dy) * kWavePitch + dy; }

template <typename Lane>
inline constexpr auto kLaneNumbers = [] {
  std::array<Lane, kWaveLanes> numbers{};
  for (int lane = 0; lane < kWaveLanes; ++lane) numbers[lane] = static_cast<Lane>(lane);
  return numbers;
}();

// When each pixel of a tile has its turn.
class WaveOrder {
 public:
  WaveOrder() = default;
  WaveOrder(int width, int height);

  int width() const { return width_; }
  int height() const { return height_; }
  int steps() const { return steps_; }
  // Steps from the start of a row to the start of that lane's next row.
  int period() const { return period_; }
  // The step at which pixel (0, y) is coded.
  int RowStart(int y) const { return y / kWaveLanes * period_ + kWaveLag * (y % kWaveLanes); }

 private:
  int width_ = 0;
  int height_ = 0;
  int period_ = 0;
  int steps_ = 0;
};

// `Lane` is float or int16_t.
template <typename Lane>
class BasicWavefront : public WaveOrder {
 public:
  void Begin(int width, int height);

  // A lane has a pixel at `step` if its number is below its limit. Just right of a row the limit
  // is negative. Null if all lanes have one.
  const Lane* limits(int step) const { return step_limits_[step]; }

 private:
  std::vector<Lane> limits_;
  std::vector<const Lane*> step_limits_;
};
using Wavefront = BasicWavefront<float>;

// One float for each lane of a window of steps.
class WavePlane {
 public:
  // So many steps before the window can be read: the last channel's lag, the farthest tap, and the
  // border before that. They start as zero.
  static constexpr int kHistory = 3 * kChannelLag + 11 + 1;

  void Begin(const Wavefront& wave, int window_steps) {
    std::fill_n(floats_.Reset((kHistory + window_steps) * kWavePitch), kHistory * kWavePitch, 0.0F);
    // Idle lanes of the last steps look a little past the end.
    if (wave.steps() < window_steps) {
      std::fill(data() + wave.steps() * kWavePitch - kWaveBorder,
                data() + window_steps * kWavePitch, 0.0F);
    }
    delay_ = wave.period() - kWaveLag * kWaveLanes;
    last_lanes_.Reset(delay_ * kWaveBorder);
    turn_ = 0;
  }
  float* data() { return floats_.data() + kHistory * kWavePitch; }

  // Makes the end of a full window the history of the next.
  void Slide() {
    const size_t history = kHistory * kWavePitch;
    std::copy_n(floats_.data() + floats_.size() - history, history, floats_.data());
  }

  // Goes back to the first step, in a window that holds them all.
  void Rewind() { turn_ = 0; }

  // Fills the borders of `lanes`, which are those of each step in turn. Above the first lane come
  // the last lanes of the band before. The first band has none, and no band has anything below it
  // yet: there the outer lane is repeated.
  void FillBorders(float* lanes, int step) {
    float* waiting = &last_lanes_[turn_ * kWaveBorder];
    if (step < delay_) std::fill_n(waiting, kWaveBorder, lanes[0]);
    std::copy_n(waiting, kWaveBorder, lanes - kWaveBorder);
    std::copy_n(lanes + kWaveLanes - kWaveBorder, kWaveBorder, waiting);
    std::fill_n(lanes + kWaveLanes, kWaveBorder, lanes[kWaveLanes - 1]);
    if (++turn_ == delay_) turn_ = 0;
  }

 private:
  AlignedBuffer<float> floats_;
  AlignedBuffer<float> last_lanes_;
  int delay_ = 0;
  int turn_ = 0;
};

}  // namespace cosette::image::wave
