#include "libcodec/core/wave/wavefront.h"

namespace cosette::image::wave {

// Idle steps between rows: the first two repeat the row's end, the others lead into the next.
constexpr int kRightSteps = 2;
constexpr int kGapSteps = 4;

WaveOrder::WaveOrder(int width, int height)
    : width_(width),
      height_(height),
      period_(std::max(width, kWaveLag * kWaveLanes) + kGapSteps),
      steps_(RowStart(height - 1) + width + kGapSteps) {}

template <typename Lane>
void BasicWavefront<Lane>::Begin(int width, int height) {
  if (width == this->width() && height == this->height()) return;
  static_cast<WaveOrder&>(*this) = {width, height};

  // Lane r at step t is where lane 0 was at step t - 2r. So lane 0's limits serve all, and with
  // the steps of each parity listed backwards, the limits of one step are consecutive.
  const int last = (steps() - 1) / kWaveLag;
  const int half = last + kWaveLanes;
  limits_.assign(kWaveLag * half, 0);
  step_limits_.resize(steps());
  for (int step = 0, x = 0, rows_left = height; step < steps(); ++step) {
    Lane& limit = limits_[step % kWaveLag * half + last - step / kWaveLag];
    limit = static_cast<Lane>(x < width ? rows_left : x < width + kRightSteps ? -1 : 0);
    const bool busy = x >= kWaveLag * (kWaveLanes - 1) && x < width && rows_left >= kWaveLanes;
    step_limits_[step] = busy ? nullptr : &limit;
    if (++x == period()) {
      x = 0;
      rows_left = std::max(rows_left - kWaveLanes, 0);
    }
  }
}

template class BasicWavefront<float>;
template class BasicWavefront<int16_t>;

}  // namespace cosette::image::wave
