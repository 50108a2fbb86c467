#include "libcodec/image/block/block_lifting.h"

#include <algorithm>

namespace cosette::image::block {

void BlockLifting::Lift(const float* from, bool forward, float sign, float* to) {
  std::copy_n(from, kGroupValues, transformed_.data());
  if (forward) {
    dct_.Forward(transformed_.data(), 1);
  } else {
    dct_.Inverse(transformed_.data(), 1);
  }
  kernels_.lift(transformed_.data(), sign, to);
}

void BlockLifting::TakeCarry(const float* from, float sign, int first, int end) {
  first = std::max(first, 0);
  end = std::min(end, kGroupLanes);
  // With no idle lanes, the rows join up into one run.
  const int run = end - first == kGroupLanes ? kGroupValues : kGroupLanes;
  for (int row = 0; row < kGroupValues; row += run) {
    std::transform(from + row + first, from + row + run - (kGroupLanes - end), &carry_[row + first],
                   [sign](float value) { return sign * value; });
  }
}

void BlockLifting::Forward(float* group, int first, int end) {
  other_ = carry_;
  Lift(group, true, 1, other_.data());
  Lift(other_.data(), false, -1, group);
  Lift(group, true, 1, other_.data());
  TakeCarry(group, -1, first, end);
  std::ranges::copy(other_, group);
}

void BlockLifting::Inverse(float* group, int first, int end) {
  std::copy_n(group, kGroupValues, other_.data());
  std::ranges::transform(carry_, group, std::negate());
  Lift(group, true, -1, other_.data());
  Lift(other_.data(), false, 1, group);
  Lift(group, true, -1, other_.data());
  TakeCarry(other_.data(), 1, first, end);
}

}  // namespace cosette::image::block
