#include "libcodec/image/lossless/spatial/wavefront.h"

namespace cosette::image {

void Wavefront::Begin(int width, int height) {
  if (width == width_ && height == height_) return;
  // Idle steps between rows: the first two repeat the row's end, the others lead into the next.
  constexpr int kRightSteps = 2;
  constexpr int kGap = 4;
  width_ = width;
  height_ = height;
  period_ = std::max(width, kWaveLag * kWaveLanes) + kGap;
  steps_ = RowStart(height - 1) / kWavePitch + width + kGap;

  // Lane r at step t is at place t - 2r along its chain of rows. Places of each parity are listed
  // backwards, so that a step's limits are consecutive.
  const int last = (steps_ - 1) / kWaveLag;
  half_ = last + kWaveLanes;
  limits_.assign(kWaveLag * half_, 0.0F);
  for (int place = 0, x = 0, rows_left = height; place < steps_; ++place) {
    const int limit = x < width ? std::max(rows_left, 0) : x < width + kRightSteps ? -1 : 0;
    limits_[place % kWaveLag * half_ + last - place / kWaveLag] = static_cast<float>(limit);
    if (++x == period_) {
      x = 0;
      rows_left -= kWaveLanes;
    }
  }
}

}  // namespace cosette::image
