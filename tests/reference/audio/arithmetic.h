// docs/format/audio.md: arithmetic and raw bits.
#pragma once

#include "tests/reference/format.h"

namespace reference::audio {

using Integers = std::vector<int32_t>;

template <typename Number>
float Float(Number n) {
  return static_cast<float>(n);
}
inline int32_t Wrap(int64_t n) { return static_cast<int32_t>(n); }
inline int RoundUp(int n, int multiple) { return (n + multiple - 1) / multiple * multiple; }

inline float Log(float x) { return Float(std::bit_cast<int32_t>(x)) * 0x1p-23F - 127; }
inline float Exp(float y) {
  return std::bit_cast<float>(static_cast<int32_t>((y + 127) * 0x1p23F));
}
inline int32_t Round(float x) {
  return static_cast<int32_t>(Clamp(x + std::copysign(0.5F, x), -2147483520.0F, 2147483520.0F));
}
// a ← b by r
inline void Follow(float& a, float b, float r) { a = a + (b - a) * r; }

double CosPi(int64_t n, int64_t d);
inline double SinPi(int64_t n, int64_t d) { return CosPi(d - 2 * n, 2 * d); }

class RawBits {
 public:
  explicit RawBits(Span bytes) : bytes_(bytes) {}

  uint64_t Take(int count);
  void Finish() const;

 private:
  Span bytes_;
  size_t taken_ = 0;
};

}  // namespace reference::audio
