// The predictor's weights, which are over 300 and would take a third more as varints.
#pragma once

#include <bit>

#include "libcodec/core/entropy/binary_coder.h"
#include "libcodec/core/entropy/bit_mixer.h"

namespace cosette::image::mixture {

class WeightCoder {
 public:
  // In steps of the weight's own size. A decoder ignores `steps`.
  template <typename Coder>
  int Code(Coder& coder, int steps) {
    constexpr uint32_t kEven = 1 << 15;
    const auto size = static_cast<unsigned>(std::abs(steps));
    auto& wider = wider_[std::clamp(last_width_, 3, 6) - 3];
    int width = 0;
    while (width < kWidest && wider[width].Code(coder, size >> width != 0)) ++width;
    last_width_ = width;
    if (width == 0) return 0;
    int value = 1;
    for (int place = width - 2; place >= 0; --place)
      value = 2 * value + (coder.Code((size >> place & 1) != 0, kEven) ? 1 : 0);
    return coder.Code(steps < 0, kEven) ? -value : value;
  }

 private:
  static constexpr int kWidest = 16;
  std::array<std::array<entropy::BitCounter, kWidest>, 4> wider_;
  int last_width_ = 0;
};

}  // namespace cosette::image::mixture
