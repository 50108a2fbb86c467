// The match coder's walk along a row of pixels, the same for encoding and decoding.
#pragma once

#include <optional>
#include <utility>

#include "libcodec/methods/matches/literal_model.h"
#include "libtransform/aligned_buffer.h"

namespace cosette::image::matches {

// A Word holds a whole pixel.
template <typename Word>
struct PixelTables {
  // The two colours that last followed a context, and how often running the first has.
  struct Follower {
    Word colour;
    Word runner_up;
    uint16_t check;
    uint16_t streak;
  };

  AlignedBuffer<Word> canvas;
  HashTable<int32_t, 15> places;
  HashTable<Follower, 13> after_four;
  HashTable<Follower, 12> after_two;
  Counters counters;
  std::vector<int32_t> distances_above;
};

template <typename Word, typename Coder>
class PixelModel {
 public:
  // The canvas has this many pixels of margin above and on both sides.
  static constexpr int kMargin = 2;

  // Above the tile, everything has the colour `backdrop`.
  PixelModel(Coder& coder, PixelTables<Word>& tables, int width, int height, PixelFormat format,
             Word backdrop)
      : coder_(coder),
        tables_(tables),
        width_(width),
        stride_(width + 2 * kMargin),
        literals_(format, tables.counters) {
    std::fill_n(tables.canvas.Reset(stride_ * (height + kMargin)), stride_ * kMargin, backdrop);
    tables.places.Clear();
    tables.after_four.Clear();
    tables.after_two.Clear();
    tables.counters.Clear();
    tables.distances_above.assign(width + 1, 0);
  }

  Word* row(int y) { return &tables_.canvas[(y + kMargin) * stride_ + kMargin]; }

  size_t literal_count() const { return literal_count_; }

  // The encoder has put the pixels in row(y); the decoder finds them there afterwards.
  // Returns whether the row repeats the one above.
  bool CodeRow(int y) {
    Word* pixels = row(y);
    const Word* above = pixels - stride_;
    std::fill_n(pixels - kMargin, kMargin, above[0]);
    const bool repeats = row_repeats_[row_history_ & 3].Code(
        coder_, Coder::kEncodes && std::equal(above, above + width_, pixels));
    row_history_ = 2 * row_history_ + (repeats ? 1 : 0);
    if (repeats) std::copy_n(above, width_, pixels);
    for (int x = repeats ? width_ : 0; x < width_;) {
      const int span = FlatSpan(pixels + x, width_ - x);
      if (span > 0) {
        const int length = CodeSpan(pixels + x, span);
        x += length;
        if (length == span) continue;
      }
      CodePixel(pixels + x, x, span > 0);
      ++x;
    }
    std::fill_n(pixels + width_, kMargin, pixels[width_ - 1]);
    return repeats;
  }

 private:
  using Follower = typename PixelTables<Word>::Follower;
  static constexpr int kShortestSpan = 4;
  static constexpr int kFullScore = 12;
  static constexpr int kGoodScore = 8;
  static constexpr int kGuesses = 7;
  static constexpr int kMostTries = 3;

  struct Surroundings : LiteralModel<Word>::Neighbours {
    // Hashes of the first two neighbours and of all four.
    uint64_t two = 0;
    uint64_t four = 0;
  };

  static int RunLength(const Word* pixels, Word colour, int limit) {
    int length = 0;
    for (; length + 8 <= limit; length += 8) {
      Word differences = 0;
      for (int i = 0; i < 8; ++i) differences |= pixels[length + i] ^ colour;
      if (differences != 0) break;
    }
    while (length < limit && pixels[length] == colour) ++length;
    return length;
  }

  // How far the west pixel can be expected to go on: as long as the row above stays flat.
  int FlatSpan(const Word* here, int room) const {
    const Word* corner = here - stride_ - 1;
    if (here[-1] != here[-2] || corner[0] != corner[1] || corner[0] != corner[2]) return 0;
    const int span = RunLength(corner + 2, *corner, room);
    return span < kShortestSpan ? 0 : span;
  }

  int PlaceOf(const Word* here) { return static_cast<int>(here - row(0)); }

  // Returns how many of the `span` pixels repeat the west one.
  int CodeSpan(Word* here, int span) {
    const Word colour = here[-1];
    int length = Coder::kEncodes ? RunLength(here, colour, span) : 0;
    const bool matched = distance_ > 0 && here[-1 - distance_] == colour;
    const int reach = matched ? std::min(span, distance_) : 0;
    const int echo = RunLength(here - distance_, colour, reach);
    const int hint = !matched ? 0 : echo == reach ? 1 : 2;
    const int size = std::bit_width(static_cast<unsigned>(span));
    const auto decide = [&](int which, bool bit) {
      Counters& counters = tables_.counters;
      const uint64_t kind = kSpanContext + 16 * which + 4 * hint;
      return span_mixers_[which].Code(
          coder_, bit,
          {counters.For(kind, std::bit_width(streak_), span_history_ & 1),
           counters.For(kind + 1, size, span_history_ & 7, colour == here[-stride_]),
           counters.For(kind + 2, colour, here[-stride_], here[span + 1 - stride_], span)});
    };
    if (hint == 2 && decide(0, length == echo)) {
      length = echo;
    } else if (decide(1, length == span)) {
      length = span;
    } else {
      length = std::min(CodeLength(length, size), span - 1);
    }
    span_history_ = 2 * span_history_ + (length == span ? 1 : 0);
    if (matched && length != (hint == 1 ? span : echo)) streak_ = 0;
    std::fill_n(here, length, colour);
    return length;
  }

  // The bit width of length + 1 in unary, then its other bits.
  int CodeLength(int length, int most_bits) {
    Counters& counters = tables_.counters;
    const auto number = static_cast<unsigned>(length + 1);
    const auto decide = [&](int which, unsigned node, bool bit) {
      return length_mixers_[which].Code(
          coder_, bit,
          {counters.For(kLengthContext, node), counters.For(kLengthContext + 1, node, most_bits),
           counters.For(kLengthContext + 2, node, last_length_)});
    };
    int bits = 1;
    while (bits < most_bits && decide(0, bits, number >> bits != 0)) ++bits;
    unsigned value = 1;
    for (int place = bits - 2; place >= 0; --place) {
      value = 2 * value + (decide(1, 32 * value + bits, (number >> place & 1) != 0) ? 1 : 0);
    }
    return last_length_ = static_cast<int>(value) - 1;
  }

  // How well the surroundings `distance` back agree with these: the four nearest count double.
  int Score(const Word* here, int distance) {
    if (distance <= 0 || distance > PlaceOf(here)) return -1;
    const auto same = [&](int offset) { return here[offset] == here[offset - distance] ? 1 : 0; };
    return 2 * (same(-1) + same(-stride_) + same(-stride_ - 1) + same(-stride_ + 1)) + same(-2) +
           same(-2 * stride_) + same(-stride_ + 2) + same(-2 * stride_ + 1);
  }

  // Keeps the current match unless another fits better, and returns its score.
  int ChooseMatch(const Word* here, int x, uint64_t surroundings) {
    int32_t& place = tables_.places[surroundings];
    int best = Score(here, distance_);
    if (best < kFullScore || streak_ == 0) {
      int tried = distance_;
      for (const int distance :
           {tables_.distances_above[x + 1], tables_.distances_above[x], PlaceOf(here) - place}) {
        // Nothing beats a full score, and a distance does not beat itself.
        if (best == kFullScore) break;
        if (std::exchange(tried, distance) == distance || distance == distance_) continue;
        const int score = Score(here, distance);
        if (score > best) {
          best = score;
          distance_ = distance;
          streak_ = 0;
        }
      }
    }
    place = PlaceOf(here);
    return std::max(best, 0);
  }

  // A context that is new starts out expecting `fallback`.
  template <typename Table>
  static Follower& Find(Table& table, uint64_t hash, Word fallback) {
    Follower& follower = table[hash];
    const auto check = static_cast<uint16_t>(hash >> 32);
    if (follower.check != check) follower = {fallback, fallback, check, 0};
    return follower;
  }

  static void Learn(Follower& follower, Word colour) {
    if (colour == follower.colour) {
      follower.streak = static_cast<uint16_t>(std::min(follower.streak + 1, 7));
    } else if (follower.streak > 2) {
      follower.runner_up = colour;
      follower.streak = 2;
    } else {
      follower = {colour, follower.colour, follower.check, 1};
    }
  }

  // After a span that was cut short, the pixel is known to differ from the west one.
  void CodePixel(Word* here, int x, bool ends_span) {
    Surroundings near{{here[-1], here[-stride_], here[-stride_ - 1], here[-stride_ + 1]}};
    near.two = HashOf(near.west, near.north);
    near.four = HashOf(near.two, near.north_west, near.north_east);
    const int score =
        ChooseMatch(here, x, HashOf(near.four, here[-2], here[-2 * stride_], here[-stride_ + 2]));
    const Word echo = score > 0 ? here[-distance_] : 0;
    const Word pixel = Coder::kEncodes ? *here : 0;

    // Most pixels continue a perfect match, and take one cheap decision.
    const bool trusted = score == kFullScore && streak_ > 0 && !(ends_span && echo == near.west);
    if (trusted && CodeTrusted(pixel == echo, near, echo)) {
      *here = echo;
    } else {
      std::optional<Word> ruled_out;
      if (trusted || ends_span) ruled_out = trusted ? echo : near.west;
      *here = CodeGuesses(pixel, near, echo, score, ruled_out);
    }
    streak_ = score > 0 && *here == echo ? std::min(streak_ + 1, 255U) : 0;
    if (streak_ > 0) tables_.distances_above[x] = distance_;
  }

  bool CodeTrusted(bool right, const Surroundings& near, Word echo) {
    const int kind = (echo == near.west ? 1 : 0) + (echo == near.north ? 2 : 0) +
                     (near.north == near.north_west ? 4 : 0);
    return trusted_[8 * std::bit_width(streak_) + kind].Code(coder_, right);
  }

  Word CodeGuesses(Word pixel, const Surroundings& near, Word echo, int score,
                   std::optional<Word> ruled_out) {
    Follower& by_two =
        Find(tables_.after_two, near.two, near.west == near.north_west ? near.north : near.west);
    Follower& by_four = Find(tables_.after_four, near.four, by_two.colour);
    const std::array<Word, kGuesses> guesses = {score >= kGoodScore ? echo : by_four.colour,
                                                by_four.colour,
                                                by_two.colour,
                                                by_four.runner_up,
                                                by_two.runner_up,
                                                near.north,
                                                near.west};
    const int pattern = (near.west == near.north_west ? 1 : 0) +
                        (near.north == near.north_west ? 2 : 0) +
                        (near.north == near.north_east ? 4 : 0) + 8 * static_cast<int>(misses_ & 3);
    // A bit for each guess that equals `colour`.
    const auto votes_for = [&](Word colour) {
      unsigned votes = 0;
      for (int k = 0; k < kGuesses; ++k) votes |= (guesses[k] == colour ? 1U : 0U) << k;
      return votes;
    };
    Counters& counters = tables_.counters;
    unsigned open = ((1U << kGuesses) - 1) & ~(ruled_out ? votes_for(*ruled_out) : 0);
    bool right = false;
    for (int tried = 0; tried < kMostTries && open != 0 && !right; ++tried) {
      const int turn = std::countr_zero(open);
      const unsigned votes = votes_for(guesses[turn]);
      open &= ~votes;
      const uint64_t kind = kGuessContext + 8 * tried + (ruled_out ? 32 : 0);
      right = guess_mixers_[std::min(turn, 3)].Code(
          coder_, pixel == guesses[turn],
          {counters.For(kind + 64 * (votes & 0x67) + 8192 * (score + 16 * std::bit_width(streak_))),
           counters.For(kind + 1 + 64 * (votes & 0x1F) +
                        8192 * (by_four.streak + 8 * by_two.streak)),
           counters.For(kind + 2 + 64 * (votes & 0x61) + 8192 * pattern),
           counters.For(near.two + guesses[turn])});
      if (right) pixel = guesses[turn];
    }
    misses_ = 2 * misses_ + (right ? 0 : 1);
    if (!right) {
      pixel = literals_.Code(coder_, pixel, near);
      ++literal_count_;
    }
    Learn(by_two, pixel);
    Learn(by_four, pixel);
    return pixel;
  }

  Coder& coder_;
  PixelTables<Word>& tables_;
  int width_;
  int stride_;
  LiteralModel<Word> literals_;
  // How far back the current match lies (0 for none), and how many pixels running it has foretold.
  int distance_ = 0;
  unsigned streak_ = 0;
  // The latest outcomes, newest in the lowest bit.
  unsigned row_history_ = 0;
  unsigned span_history_ = 0;
  unsigned misses_ = 0;
  int last_length_ = 0;
  size_t literal_count_ = 0;
  std::array<entropy::BitCounter, 4> row_repeats_;
  std::array<entropy::BitCounter, 8 * 9> trusted_;
  std::array<entropy::BitMixer<3>, 2> span_mixers_;
  std::array<entropy::BitMixer<3>, 2> length_mixers_;
  std::array<entropy::BitMixer<4>, 4> guess_mixers_;
};

}  // namespace cosette::image::matches
