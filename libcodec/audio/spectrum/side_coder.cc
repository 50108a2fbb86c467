#include "libcodec/audio/spectrum/side_coder.h"

#include <algorithm>
#include <cstdlib>

namespace cosette::audio {
namespace {

constexpr int kChanceBits = 16;
constexpr int kLeastChance = 64;
constexpr int kLongestMemory = 96;
constexpr int kLongestExcess = 15;

}  // namespace

SideCoder::SideCoder(ByteView in) : in_(in) {
  for (int i = 0; i < 4; ++i) code_ = code_ << 8 | in_.Byte();
}

void SideCoder::ShiftByte() {
  if (decodes()) {
    code_ = code_ << 8 | in_.Byte();
  } else {
    out_->push_back(low_ >> 24);
  }
  low_ <<= 8;
  high_ = high_ << 8 | 255;
}

bool SideCoder::Code(BitModel& model, bool bit) {
  const auto middle =
      static_cast<uint32_t>(low_ + (uint64_t{high_ - low_} * model.chance >> kChanceBits));
  if (decodes()) bit = code_ <= middle;
  high_ = bit ? middle : high_;
  low_ = bit ? low_ : middle + 1;
  while ((low_ ^ high_) >> 24 == 0) ShiftByte();

  const int target = bit ? (1 << kChanceBits) - kLeastChance : kLeastChance;
  model.chance += (target - model.chance) / (model.seen + 3);
  if (model.seen < kLongestMemory) ++model.seen;
  return bit;
}

int SideCoder::Code(NumberModel& model, int value) {
  if (!Code(model.nonzero, value != 0)) return 0;
  const bool negative = Code(model.negative, value < 0);
  const int wanted = std::abs(value);
  int magnitude = 1;
  while (magnitude <= NumberModel::kUnaryLimit &&
         Code(model.larger[negative ? 1 : 0][magnitude - 1], wanted > magnitude)) {
    ++magnitude;
  }
  if (magnitude > NumberModel::kUnaryLimit) {
    // The excess, as an Exp-Golomb code.
    int bits = 1;
    while (bits < kLongestExcess && Code(model.longer, wanted - magnitude >= 1 << bits)) {
      magnitude += 1 << bits++;
    }
    const int excess = wanted - magnitude;
    while (bits-- > 0) {
      BitModel even;
      magnitude += Code(even, (excess >> bits & 1) != 0) ? 1 << bits : 0;
    }
  }
  return negative ? -magnitude : magnitude;
}

// The ends of the range differ in their top byte, so one byte and zeros after it fall within it.
void SideCoder::Finish() { out_->push_back(high_ >> 24); }

}  // namespace cosette::audio
