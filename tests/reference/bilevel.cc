// docs/format/bilevel.md.
#include <algorithm>
#include <array>

#include "tests/reference/entropy.h"

namespace reference {
namespace {

struct Tally {
  int Trust() const { return n == 0 ? 0 : n < 3 ? 1 : n < 12 ? 2 : 3; }
  void Update(bool bit) {
    const int64_t keep = 65536 - 131072 / (2 * n + 3);
    v = static_cast<int>(bit ? 65535 - ((65535 - v) * keep >> 16) : v * keep >> 16);
    n = std::min(n + 1, 255);
  }

  int v = 32768;
  int n = 0;
};

struct BilevelFields {
  explicit BilevelFields(Reader& in) : paper(in.Byte()) {
    Require(paper <= 1, "bad paper");
    for (auto& [left, up] : far) {
      left = in.Byte() - 32;
      up = in.Byte();
      Require(left <= 32 && up <= 32 && (up > 0 || left > 0), "bad far pixel");
    }
  }

  int paper;
  std::array<std::pair<int, int>, 8> far;
};

class BilevelTile {
 public:
  BilevelTile(Reader in, Raster& tile) : tile_(tile), fields_(in), coder_(in.Rest()) {
    for (auto& set : weights_) set.fill(18000);
  }

  void Decode() {
    unsigned rows = 0;
    for (y_ = 0; y_ < tile_.height; ++y_) {
      const bool repeats = Alone(repeat_[rows & 3]);
      rows = 2 * rows + repeats;
      for (x_ = 0; x_ < tile_.width;) {
        const int end = std::min(x_ + 8, tile_.width);
        const bool blank = !repeats && end == x_ + 8 && IsBlank();
        for (; x_ < end; ++x_) tile_.At(x_, y_, 0) = repeats ? P(0, 1) : blank ? P(-1, 0) : Pixel();
      }
    }
    coder_.Finish();
  }

 private:
  int P(int i, int j) {
    return x_ + i < 0 || x_ + i >= tile_.width || j > y_ ? fields_.paper
                                                         : tile_.At(x_ + i, y_ - j, 0);
  }

  bool Alone(Tally& tally) {
    const bool bit = coder_.DecodeWithProbability(std::max(tally.v, 1));
    tally.Update(bit);
    return bit;
  }

  int Even(int i, int j) {
    for (int k = 0; k < 8; ++k) {
      if (P(i + k, j) != P(-1, 0)) return 0;
    }
    return 1;
  }

  bool IsBlank() {
    if (Even(-8, 0) + Even(-3, 1) + Even(3, 1) + Even(0, 2) < 4) return false;
    const auto [left, up] = fields_.far[0];
    const int reach = up == 0 && left < 8 ? left + 8 : left;
    return Alone(blank_[8 * P(-1, 0) + 4 * Even(0, 3) + 2 * Even(-reach, up) + Even(11, 1)]);
  }

  // Rows by their reaches, the highest first, and then the last pixels of this one.
  uint64_t Bits(std::initializer_list<int> reaches, int last) {
    uint64_t bits = 0;
    int j = static_cast<int>(reaches.size());
    for (const int r : reaches) {
      for (int i = -r; i <= r; ++i) bits = 2 * bits + P(i, j);
      --j;
    }
    for (int i = -last; i < 0; ++i) bits = 2 * bits + P(i, 0);
    return bits;
  }

  int Pixel() {
    const uint64_t nearest = Bits({1}, 2);
    const uint64_t widest = Bits({2, 3, 4, 4, 4}, 8);
    uint64_t far = 0;
    for (const auto& [left, up] : fields_.far) far = 2 * far + P(-left, up);
    const auto hash = [](uint64_t c) { return c * 0x9E3779B97F4A7C15 >> 50; };
    const std::array<uint64_t, 5> indices = {
        Bits({1, 2}, 3), hash(Bits({1, 2, 3}, 5)), hash(widest), 32 * far + nearest,
        uint64_t{256} * std::popcount(widest) + 32 * (far >> 5) + nearest};
    const auto tally = [&](size_t i) -> Tally& { return tables_[i << 14 | indices[i]]; };
    auto& w = weights_[4 * tally(1).Trust() + tally(2).Trust()];
    int64_t sum = 0;
    for (size_t i = 0; i < 5; ++i) sum += w[i] * Stretch(tally(i).v >> 4);
    const int p = Squash(static_cast<int>(Clamp<int64_t>(sum >> 16, -2559, 2559)));
    const bool pixel = coder_.DecodeWithProbability(p);
    for (size_t i = 0; i < 5; ++i) {
      w[i] = Clamp<int64_t>(w[i] + (((65536 * pixel - p) * Stretch(tally(i).v >> 4) + 16384) >> 15),
                            -(1 << 20), 1 << 20);
      tally(i).Update(pixel);
    }
    return pixel;
  }

  Raster& tile_;
  BilevelFields fields_;
  BinaryDecoder coder_;
  int x_ = 0;
  int y_ = 0;
  std::array<Tally, 4> repeat_;
  std::array<Tally, 16> blank_;
  std::vector<Tally> tables_ = std::vector<Tally>(5 << 14);
  std::array<std::array<int64_t, 5>, 16> weights_{};
};

}  // namespace

void DecodeBilevel(Reader in, Raster& tile) {
  Require(tile.channels == 1 && tile.max_value == 1, "the tile is not bilevel");
  BilevelTile(in, tile).Decode();
}

}  // namespace reference
