// Codes a tile's list of copies, the same for encoding and decoding. It is built for text and tile
// maps: the same few shapes, one after another along a line.
#pragma once

#include <bit>
#include <cstdlib>

#include "libcodec/core/entropy/bit_mixer.h"
#include "libcodec/core/image/tile.h"
#include "libcodec/methods/copies/copy.h"

namespace cosette::image::copies {

template <typename Coder>
class ListModel {
 public:
  ListModel(Coder& coder, TileSize tile)
      : coder_(coder), tile_(tile), counters_(1 << kCounterBits) {}

  // Copies of the same size and source have one *shape*; those are numbered as they first occur.
  // The decoder ignores both arguments, and must check the result before it asks for another.
  Copy Code(Copy copy, int shape) {
    const int count = static_cast<int>(shapes_.size());
    const bool known = count > 0 && Decide(kKnown, 0, shape < count, history_ & 7, last_shape_);
    history_ = 2 * history_ + (known ? 1 : 0);
    shape = known ? CodeShape(shape, count) : count;
    if (!known) {
      const int width = CodeSide(kWidth, copy.width, tile_.width, last_.width);
      const int height = CodeSide(kHeight, copy.height, tile_.height, last_.height);
      shapes_.push_back({0, -height, width, height, 0, 0});
    }
    Copy& model = shapes_[shape];
    const int name = known ? shape + 1 : 0;
    const int end = last_.x + last_.width;
    const int gap = CodeSigned(kGap, copy.x - end, name, last_shape_);
    const bool new_line = gap < -kLineBreak;
    const int drop = CodeSigned(kDrop, copy.y - baseline_ - model.y,
                                new_line ? 2
                                : known  ? 1
                                         : 0,
                                new_line ? 0 : name);
    const int x = end + gap;
    const int y = baseline_ + model.y + drop;
    (new_line || count == 0 || std::abs(drop) > kLineBreak ? baseline_ : model.y) += drop;
    if (!known) {
      const int left = last_.x - last_.from_x;
      const int up = last_.y - last_.from_y;
      const bool same =
          count > 0 &&
          Decide(kSameOffset, 0, copy.x - copy.from_x == left && copy.y - copy.from_y == up, 0, 0);
      model.from_y = y - (same ? up : CodeSigned(kUp, copy.y - copy.from_y, 0, up));
      model.from_x =
          x - (same ? left : CodeSigned(kLeft, copy.x - copy.from_x, y - model.from_y, left));
    }
    last_shape_ = shape + 1;
    return last_ = {x, y, model.width, model.height, model.from_x, model.from_y};
  }

 private:
  enum Field { kKnown, kShape, kWidth, kHeight, kGap, kDrop, kSameOffset, kUp, kLeft, kFields };
  static constexpr int kCounterBits = 15;
  static constexpr int kLineBreak = 32;
  static constexpr int kLongestNumber = 26;

  bool Decide(Field field, uint32_t node, bool bit, int first, int second) {
    const auto counter = [&](uint64_t input, int context) {
      const uint64_t key =
          ((uint64_t{node} << 6 | field << 2 | input) << 32) + static_cast<uint32_t>(context);
      return &counters_[(key ^ key >> 29) * 0x9E3779B97F4A7C15 >> (64 - kCounterBits)];
    };
    return mixers_[field].Code(coder_, bit, {counter(0, 0), counter(1, first), counter(2, second)});
  }

  // From the highest bit down, leaving out those that can only be 0.
  int CodeShape(int shape, int count) {
    int value = 0;
    for (int bit = static_cast<int>(std::bit_floor(static_cast<unsigned>(count))); bit > 0;
         bit /= 2) {
      if (value + bit < count && Decide(kShape, value + bit, (shape & bit) != 0, last_shape_, 0))
        value += bit;
    }
    return value;
  }

  // The bit width of a number from 1 up in unary, then its other bits.
  int CodePositive(Field field, int number, int first, int second) {
    int bits = 1;
    while (bits < kLongestNumber && Decide(field, 2 + bits, number >> bits != 0, first, second))
      ++bits;
    int value = 1;
    for (int place = bits - 2; place >= 0; --place) {
      const uint32_t node = 32 * (value % 4096) + bits;
      value =
          2 * value + (Decide(field, node + 32, (number >> place & 1) != 0, first, second) ? 1 : 0);
    }
    return value;
  }

  int CodeSigned(Field field, int number, int first, int second) {
    if (Decide(field, 0, number == 0, first, second)) return 0;
    const bool negative = Decide(field, 1, number < 0, first, second);
    const int size = CodePositive(field, std::abs(number), first, second);
    return negative ? -size : size;
  }

  int CodeSide(Field field, int side, int whole, int last) {
    return Decide(field, 0, side == whole, last, 0) ? whole : CodePositive(field, side, last, 0);
  }

  Coder& coder_;
  TileSize tile_;
  // Their `y` is counted from the baseline.
  Copies shapes_;
  Copy last_;
  int last_shape_ = 0;
  int baseline_ = 0;
  unsigned history_ = 0;
  std::vector<entropy::BitCounter> counters_;
  std::array<entropy::BitMixer<3>, kFields> mixers_;
};

}  // namespace cosette::image::copies
