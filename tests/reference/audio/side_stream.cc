#include "tests/reference/audio/side_stream.h"

#include <algorithm>

namespace reference::audio {

bool SideStream::Bit(BitModel& model) {
  const bool bit = coder_.DecodeWithProbability(model.chance);
  model.chance += ((bit ? 65472 : 64) - model.chance) / (model.seen + 3);
  model.seen = std::min(model.seen + 1, 96);
  return bit;
}

int SideStream::Number(NumberModel& model) {
  if (!Bit(model.nonzero)) return 0;
  const bool negative = Bit(model.negative);
  int m = 1;
  while (m <= 6 && Bit(model.larger[negative][m])) ++m;
  if (m == 7) {
    int b = 1;
    while (b < 15 && Bit(model.longer)) m += 1 << b++;
    while (b > 0) m += coder_.DecodeWithProbability(32768) << --b;
  }
  return negative ? -m : m;
}

}  // namespace reference::audio
