// The skewed layout in which 64 rows of a tile are coded at once, one in each lane.
//
// Each lane runs two pixels behind the one above it, so that everything up to the north-east of a
// pixel is known when its turn comes. At the end of its row a lane idles for a few steps and goes
// on to the row 64 further down, so the wave breaks only once in a tile. A plane stores one step
// after another, and any neighbour of all 64 pixels is then a run of 64 floats at a fixed offset.
#pragma once

#include <vector>

#include "libtransform/aligned_buffer.h"

namespace cosette::image {

constexpr int kWaveLanes = 64;
constexpr int kWaveLag = 2;
// Copies of this many lanes from the neighbouring bands stand on each side of a step's own.
constexpr int kWaveBorder = 4;
constexpr int kWavePitch = 80;

// From a pixel to the one `dx` to its right and `dy` below it.
constexpr int WaveOffset(int dx, int dy) { return (dx + kWaveLag * dy) * kWavePitch + dy; }

class Wavefront {
 public:
  void Begin(int width, int height);

  int width() const { return width_; }
  int height() const { return height_; }
  int steps() const { return steps_; }
  // The index of pixel (0, y) in a plane; the pixels of its row follow at kWavePitch.
  int RowStart(int y) const {
    return (y / kWaveLanes * period_ + kWaveLag * (y % kWaveLanes)) * kWavePitch + y % kWaveLanes;
  }

  // For each lane at `step`: a lane has a pixel if its number is below the limit. Just right of a
  // row the limit is negative.
  const float* limits(int step) const {
    return &limits_[step % kWaveLag * half_ + (steps_ - 1) / kWaveLag - step / kWaveLag];
  }

  // Whether every lane has a pixel at `step`.
  bool all_busy(int step) const {
    const int x = step % period_;
    return x >= kWaveLag * (kWaveLanes - 1) && x < width_ &&
           (step / period_ + 1) * kWaveLanes <= height_;
  }

  // Copies the outer lanes of a finished step to where the bands above and below look for them.
  void Wrap(float* plane, int step) const {
    float* lanes = plane + step * kWavePitch;
    const int delay = period_ - kWaveLag * kWaveLanes;
    // The first band has nothing above it, and the last nothing below: they see their own edges.
    if (step < delay) std::fill_n(lanes - kWaveBorder, kWaveBorder, lanes[0]);
    std::fill_n(lanes + kWaveLanes, kWaveBorder, lanes[kWaveLanes - 1]);
    if (step + delay < steps_) {
      std::copy_n(lanes + kWaveLanes - kWaveBorder, kWaveBorder,
                  lanes + delay * kWavePitch - kWaveBorder);
    }
    if (step >= delay) std::copy_n(lanes, kWaveBorder, lanes - delay * kWavePitch + kWaveLanes);
  }

 private:
  int width_ = 0;
  int height_ = 0;
  int period_ = 0;  // steps from a row's start to the start of that lane's next row
  int steps_ = 0;
  int half_ = 0;
  std::vector<float> limits_;
};

class WavePlane {
 public:
  // The steps are left as they were; the margins before and after them are zero.
  void Begin(const Wavefront& wave) {
    const size_t size = static_cast<size_t>(wave.steps()) * kWavePitch;
    float* start = floats_.Reset(size + 2 * kMargin);
    std::fill_n(start, kMargin, 0.0F);
    std::fill_n(start + kMargin + size - kWaveBorder, kMargin + kWaveBorder, 0.0F);
  }
  float* data() { return floats_.data() + kMargin; }

 private:
  static constexpr size_t kMargin = 16 * kWavePitch;
  AlignedBuffer<float> floats_;
};

}  // namespace cosette::image
