// docs/format/lossy-images.md: symbols and raw bits.
#pragma once

#include <array>
#include <initializer_list>

#include "tests/reference/container.h"

namespace reference::lossy {

enum class Kind {
  kSplit,
  kMode,
  kNear,
  kTurn,
  kDirection,
  kSkip,
  kTransform,
  kGain,
  kGainSize,
  kCount,
  kStep,
  kLast,
  kLevel,
  kEscape,
};

class Streams {
 public:
  Streams(Span raw_bits, Span symbols);

  int Bits(int n);
  int Symbol(Kind kind, std::initializer_list<int> indices);
  // For the kinds whose indices are one other and a node.
  int Digits(int n, Kind kind, int index);

 private:
  using Bounds = std::array<int, 4>;  // b1 to b3, after a zero

  void ShiftIn(int bytes);

  Span raw_bits_;
  size_t bits_taken_ = 0;
  Span symbols_;
  size_t bytes_taken_ = 0;
  uint64_t range_ = UINT64_MAX;
  uint64_t offset_ = 0;
  std::vector<Bounds> contexts_;
};

}  // namespace reference::lossy
