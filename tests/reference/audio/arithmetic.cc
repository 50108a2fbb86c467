#include "tests/reference/audio/arithmetic.h"

#include <numbers>

namespace reference::audio {
namespace {

double Series(int o, double x) {
  double s = 1;
  for (int t = 9; t >= 1; --t) s = 1 - s * (x * x / ((2 * t + o - 1) * (2 * t + o)));
  return s;
}

double Ratio(int64_t n, int64_t d) { return static_cast<double>(n) / static_cast<double>(d); }

double CosPiInFirstQuadrant(int64_t r, int64_t d) {
  if (4 * r == d) return std::sqrt(0.5);
  if (4 * r < d) return Series(0, std::numbers::pi * Ratio(r, d));
  const double x = std::numbers::pi * Ratio(d - 2 * r, 2 * d);
  return x * Series(1, x);
}

}  // namespace

double CosPi(int64_t n, int64_t d) {
  int64_t r = std::abs(n) % (2 * d);
  if (r > d) r = 2 * d - r;
  return 2 * r > d ? -CosPiInFirstQuadrant(d - r, d) : CosPiInFirstQuadrant(r, d);
}

uint64_t RawBits::Take(int count) {
  uint64_t field = 0;
  for (int i = 0; i < count; ++i, ++taken_) {
    Require(taken_ / 8 < bytes_.size(), "the raw bits end early");
    field |= static_cast<uint64_t>(bytes_[taken_ / 8] >> taken_ % 8 & 1) << i;
  }
  return field;
}

void RawBits::Finish() const {
  Require((taken_ + 7) / 8 == bytes_.size(), "raw bits are left over");
}

}  // namespace reference::audio
