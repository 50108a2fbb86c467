// docs/format/audio.md: side streams.
#pragma once

#include <array>

#include "tests/reference/entropy.h"

namespace reference::audio {

struct BitModel {
  int chance = 32768;
  int seen = 0;
};

struct NumberModel {
  BitModel nonzero;
  BitModel negative;
  std::array<std::array<BitModel, 7>, 2> larger;
  BitModel longer;
};

class SideStream {
 public:
  explicit SideStream(Span stream) : coder_(stream) {}

  bool Bit(BitModel& model);
  int Number(NumberModel& model);
  void Finish() const { coder_.Finish(); }

 private:
  BinaryDecoder coder_;
};

}  // namespace reference::audio
