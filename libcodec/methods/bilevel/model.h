// The bilevel coder's walk along a row of pixels, the same for encoding and decoding.
#pragma once

#include <cstring>
#include <vector>

#include "libcodec/core/entropy/bit_mixer.h"

namespace cosette::image::bilevel {

// A pixel beyond the nearest ones that the encoder found telling, such as one a halftone cell away.
struct FarPixel {
  int left;
  int up;
};
constexpr int kFarPixels = 8;
constexpr int kFarthest = 32;
using FarPixels = std::array<FarPixel, kFarPixels>;

// Finer and slower to forget than entropy::BitCounter: dither is near chance, and paper near sure.
class Tally {
 public:
  int one() const { return std::max<int>(one_, 1); }
  int logit() const { return entropy::kStretch[one_ >> 4]; }
  // 0 for a context that is new, up to 3 for a familiar one.
  int trust() const { return count_ == 0 ? 0 : count_ < 3 ? 1 : count_ < 12 ? 2 : 3; }

  void Update(bool bit) {
    static constexpr auto kRates = [] {
      std::array<uint16_t, kMemory + 1> rates{};
      for (int i = 0; i <= kMemory; ++i) rates[i] = static_cast<uint16_t>(131072 / (2 * i + 3));
      return rates;
    }();
    const uint32_t flip = bit ? 65535 : 0;
    one_ = static_cast<uint16_t>(((one_ ^ flip) * (65536 - kRates[count_]) >> 16) ^ flip);
    count_ += count_ < kMemory ? 1 : 0;
  }

  template <typename Coder>
  bool Code(Coder& coder, bool bit) {
    bit = coder.Code(bit, one());
    Update(bit);
    return bit;
  }

 private:
  static constexpr int kMemory = 255;
  uint16_t one_ = 32768;
  uint16_t count_ = 0;
};

// Scratch memory, which outlasts a model.
struct Tables {
  std::vector<uint8_t> canvas;
  std::vector<Tally> tallies;
};

template <typename Coder>
class Model {
 public:
  // Around the tile, everything has the colour `paper`.
  Model(Coder& coder, Tables& tables, int width, int height, uint8_t paper, const FarPixels& far)
      : coder_(coder), tables_(tables), width_(width), stride_(width + 2 * kFarthest) {
    tables.canvas.assign(static_cast<size_t>(stride_) * (height + kFarthest), paper);
    tables.tallies.assign(kInputs << kContextBits, {});
    for (int i = 0; i < kFarPixels; ++i) far_[i] = far[i].up * stride_ + far[i].left;
    for (auto& weights : weights_) weights.fill(kFirstWeight);
  }

  // A byte for each pixel.
  uint8_t* row(int y) { return &tables_.canvas[(y + kFarthest) * stride_ + kFarthest]; }

  // The encoder has put the pixels in row(y); the decoder finds them there afterwards.
  void CodeRow(int y) {
    uint8_t* pixels = row(y);
    const uint8_t* above = pixels - stride_;
    const bool repeats = row_repeats_[row_history_ & 3].Code(
        coder_, Coder::kEncodes && std::memcmp(above, pixels, width_) == 0);
    row_history_ = 2 * row_history_ + (repeats ? 1 : 0);
    if (repeats) std::memcpy(pixels, above, width_);
    for (int x = repeats ? width_ : 0; x < width_; x += kGroup) {
      const int count = std::min(kGroup, width_ - x);
      if (count < kGroup || !CodeBlank(pixels + x)) CodePixels(pixels + x, count);
    }
  }

 private:
  static constexpr int kGroup = 8;
  static constexpr int kInputs = 5;
  static constexpr int kContextBits = 14;
  static constexpr int kFirstWeight = 18000;
  static constexpr int kLargestWeight = 1 << 20;

  static uint64_t Eight(const uint8_t* pixels) {
    uint64_t word = 0;
    std::memcpy(&word, pixels, sizeof(word));
    return word;
  }
  // Eight pixels as bits, the first one highest.
  static uint32_t Packed(const uint8_t* pixels) {
    return static_cast<uint32_t>(Eight(pixels) * 0x8040201008040201 >> 56);
  }

  // Amid one colour, a single decision says whether the group has it too.
  bool CodeBlank(uint8_t* here) {
    const uint64_t blank = here[-1] * uint64_t{0x0101010101010101};
    const auto differs = [&](int offset) { return Eight(here + offset) ^ blank; };
    if ((differs(-kGroup) | differs(-stride_ - 3) | differs(-stride_ + 3) |
         differs(-2 * stride_)) != 0)
      return false;
    unsigned context = here[-1];
    for (const int offset :
         {-3 * stride_, -far_[0] - (far_[0] < kGroup ? kGroup : 0), -stride_ + 11}) {
      context = 2 * context + (differs(offset) == 0 ? 1 : 0);
    }
    if (!blanks_[context].Code(coder_, Coder::kEncodes && differs(0) == 0)) return false;
    std::memcpy(here, &blank, sizeof(blank));
    return true;
  }

  void CodePixels(uint8_t* here, int count) {
    // Rows above, from 8 pixels before the group to 8 after it.
    std::array<uint32_t, 6> lines{};
    for (int up = 1; up < std::ssize(lines); ++up) {
      const uint8_t* line = here - up * stride_;
      lines[up] = Packed(line - kGroup) << 16 | Packed(line) << 8 | Packed(line + kGroup);
    }
    uint32_t before = Packed(here - kGroup);
    for (int i = 0; i < count; ++i) {
      // The pixels of a row above that are at most `reach` to either side.
      const auto span = [&](int up, int reach) {
        return lines[up] >> (15 - i - reach) & ((2U << 2 * reach) - 1);
      };
      uint32_t far = 0;
      for (const int distance : far_) far = 2 * far + here[i - distance];
      const uint32_t nearest = span(1, 1) << 2 | (before & 3);
      const uint32_t near = span(2, 1) << 8 | span(1, 2) << 3 | (before & 7);
      const uint32_t wide = span(3, 1) << 17 | span(2, 2) << 12 | span(1, 3) << 5 | (before & 31);
      const uint64_t widest = uint64_t{span(5, 2)} << 42 | uint64_t{span(4, 3)} << 35 |
                              uint64_t{span(3, 4)} << 26 | span(2, 4) << 17 | span(1, 4) << 8 |
                              (before & 255);
      const auto hashed = [](uint64_t context) {
        return static_cast<uint32_t>(context * 0x9E3779B97F4A7C15 >> (64 - kContextBits));
      };
      const bool bit = Mix(here[i] != 0, {near, hashed(wide), hashed(widest), far << 5 | nearest,
                                          Ones(widest) << 8 | (far >> 5) << 5 | nearest});
      here[i] = bit ? 1 : 0;
      before = 2 * before + here[i];
    }
  }

  // std::popcount is a call into a library unless the whole build assumes a newer CPU.
  static uint32_t Ones(uint64_t bits) {
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    return static_cast<uint32_t>(((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >>
                                 56);
  }

  bool Mix(bool bit, const std::array<uint32_t, kInputs>& contexts) {
    std::array<Tally*, kInputs> tallies;
    std::array<int, kInputs> logits;
    for (int i = 0; i < kInputs; ++i) {
      tallies[i] = &tables_.tallies[(i << kContextBits) + contexts[i]];
      logits[i] = tallies[i]->logit();
    }
    auto& weights = weights_[4 * tallies[1]->trust() + tallies[2]->trust()];
    int64_t sum = 0;
    for (int i = 0; i < kInputs; ++i) sum += int64_t{weights[i]} * logits[i];
    const int one =
        entropy::kSquash[std::clamp<int64_t>(sum >> 16, -entropy::kMaxLogit, entropy::kMaxLogit) +
                         entropy::kMaxLogit];
    bit = coder_.Code(bit, one);
    const int error = (static_cast<int>(bit) << 16) - one;
    for (int i = 0; i < kInputs; ++i) {
      weights[i] = std::clamp(weights[i] + ((error * logits[i] + 16384) >> 15), -kLargestWeight,
                              kLargestWeight);
      tallies[i]->Update(bit);
    }
    return bit;
  }

  Coder& coder_;
  Tables& tables_;
  int width_;
  int stride_;
  std::array<int, kFarPixels> far_{};
  unsigned row_history_ = 0;
  std::array<Tally, 4> row_repeats_;
  std::array<Tally, 16> blanks_;
  std::array<std::array<int, kInputs>, 16> weights_{};
};

}  // namespace cosette::image::bilevel
