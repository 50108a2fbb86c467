// docs/format/matches.md.
#include <algorithm>
#include <array>

#include "tests/reference/entropy.h"

namespace reference {
namespace {

using Pixel = uint64_t;
constexpr uint64_t kFamily = 1 << 24;  // K

template <typename... Arguments>
uint64_t Hash(Arguments... arguments) {
  uint64_t hash = 0;
  ((hash = (hash + static_cast<uint64_t>(arguments) + 1) * 0x9E3779B97F4A7C15), ...);
  return hash;
}

template <typename Entry, int kBits>
struct HashTable {
  static size_t Index(uint64_t hash) { return hash >> (64 - kBits); }
  Entry& operator[](uint64_t hash) { return entries[Index(hash)]; }

  std::vector<Entry> entries = std::vector<Entry>(1 << kBits);
};

// Adds an outcome to a history, and passes it on.
bool Join(unsigned& history, bool outcome) {
  history = 2 * history + outcome;
  return outcome;
}

struct Follower {
  Follower& Find(uint64_t hash, Pixel fallback) {
    const uint64_t wanted = (hash >> 32) & 0xFFFF;
    if (check != wanted) *this = {fallback, fallback, wanted, 0};
    return *this;
  }

  void Learn(Pixel pixel) {
    if (pixel == colour) {
      run = std::min(run + 1, 7);
    } else if (run > 2) {
      runner_up = pixel;
      run = 2;
    } else {
      runner_up = colour;
      colour = pixel;
      run = 1;
    }
  }

  Pixel colour = 0;
  Pixel runner_up = 0;
  uint64_t check = 0;
  int run = 0;
};

class Canvas {
 public:
  Canvas(Pixel backdrop, Span stream, Raster& tile)
      : tile_(tile),
        coder_(stream),
        stride_(tile.width + 4),
        canvas_((tile.height + 2) * stride_, backdrop),
        above_(tile.width + 1) {}

  void Decode() {
    for (y_ = 0; y_ < tile_.height; ++y_) {
      x_ = 0;
      P(-1) = P(-2) = N();
      DecodeRow();
      P(0) = P(1) = W();
    }
    coder_.Finish();
  }

 private:
  int Here() const { return y_ * stride_ + x_; }
  Pixel& P(int k) { return canvas_.at(2 * stride_ + 2 + Here() + k); }
  Pixel W() { return P(-1); }
  Pixel N() { return P(-stride_); }
  Pixel NW() { return P(-stride_ - 1); }
  Pixel NE() { return P(-stride_ + 1); }
  template <typename... Arguments>
  Counter* C(Arguments... arguments) {
    return &shared_[Hash(arguments...)];
  }
  int Shift(int channel) const { return 8 * tile_.SampleBytes() * channel; }
  int SampleOf(Pixel pixel, int channel) const {
    return static_cast<int>((pixel >> Shift(channel)) % (1U << Width(tile_.max_value)));
  }

  void Put(Pixel pixel);
  void DecodeRow();
  int SpanAhead();
  int DecodeSpan(int span);
  int DecodeLength(int span);
  int Score(int d);
  int FindMatch();
  Pixel DecodePixel(bool ends_span);
  Pixel Guess(Pixel echo, int best, std::optional<Pixel> ruled_out);
  Pixel DecodeIndex();
  Pixel DecodeLiteral();
  int DecodeSample(int c, Pixel known, int& error);

  Raster& tile_;
  BinaryDecoder coder_;
  int stride_;
  std::vector<Pixel> canvas_;
  int x_ = 0;
  int y_ = 0;

  HashTable<Counter, 16> shared_;
  HashTable<int, 15> places_;
  HashTable<Follower, 12> after_two_;
  HashTable<Follower, 13> after_four_;
  HashTable<Pixel, 12> completions_;
  std::vector<int> above_;
  int distance_ = 0, streak_ = 0, last_length_ = 0;
  unsigned rows_ = 0, spans_ = 0, misses_ = 0, completed_ = 0;

  Counter repeat_[4], trust_[72], by_lean_[2][8][32];
  Mixer span_mixer_[2], length_mixer_[2], guess_mixer_[4], completion_mixer_[4];
  Mixer index_mixer_[8], sample_mixer_[4][8];
};

void Canvas::Put(Pixel pixel) {
  for (int channel = 0; channel < tile_.channels; ++channel) {
    const int sample = static_cast<int>((pixel >> Shift(channel)) % (1U << Shift(1)));
    Require(sample <= tile_.max_value, "a sample is above the max value");
    tile_.At(x_, y_, channel) = sample;
  }
  P(0) = pixel;
  ++x_;
}

void Canvas::DecodeRow() {
  if (Join(rows_, coder_.Decode(repeat_[rows_ & 3]))) {
    while (x_ < tile_.width) Put(N());
  }
  while (x_ < tile_.width) {
    const int span = SpanAhead();
    if (span >= 4) {
      const int length = DecodeSpan(span);
      for (int i = 0; i < length; ++i) Put(W());
      if (length == span) continue;
    }
    Put(DecodePixel(span >= 4));
  }
}

int Canvas::SpanAhead() {
  if (W() != P(-2) || NW() != N()) return 0;
  int span = 0;
  while (span < tile_.width - x_ && P(-stride_ + 1 + span) == N()) ++span;
  return span;
}

int Canvas::DecodeSpan(int span) {
  const bool matched = distance_ > 0 && P(-1 - distance_) == W();
  const int reach = matched ? std::min(span, distance_) : 0;
  int echo = 0;
  while (echo < reach && P(echo - distance_) == W()) ++echo;
  const int hint = !matched ? 0 : echo == reach ? 1 : 2;
  const auto ask = [&](int i) {
    const uint64_t k = 2 * kFamily + 16 * i + 4 * hint;
    return coder_.Decode(span_mixer_[i], {C(k, Width(streak_), spans_ & 1),
                                          C(k + 1, Width(span), spans_ & 7, W() == N()),
                                          C(k + 2, W(), N(), P(span + 1 - stride_), span)});
  };
  const int length = hint == 2 && ask(0) ? echo : ask(1) ? span : DecodeLength(span);
  Join(spans_, length == span);
  if (matched && length != (hint == 1 ? span : echo)) streak_ = 0;
  return length;
}

int Canvas::DecodeLength(int span) {
  const auto bit = [&](int i, int node) {
    return coder_.Decode(length_mixer_[i],
                         {C(3 * kFamily, node), C(3 * kFamily + 1, node, Width(span)),
                          C(3 * kFamily + 2, node, last_length_)});
  };
  int n = 1;
  while (n < Width(span) && bit(0, n)) ++n;
  int value = 1;
  for (int i = 1; i < n; ++i) value = 2 * value + bit(1, 32 * value + n);
  last_length_ = value - 1;
  return std::min(last_length_, span - 1);
}

int Canvas::Score(int d) {
  if (d <= 0 || d > Here()) return -1;
  int score = 0;
  for (const int k : {-1, -stride_, -stride_ - 1, -stride_ + 1}) score += 2 * (P(k) == P(k - d));
  for (const int k : {-2, -2 * stride_, -stride_ + 2, -2 * stride_ + 1}) score += P(k) == P(k - d);
  return score;
}

// Returns `best`.
int Canvas::FindMatch() {
  const uint64_t four = Hash(Hash(W(), N()), NW(), NE());
  int& place = places_[Hash(four, P(-2), P(-2 * stride_), P(-stride_ + 2))];
  int best = Score(distance_);
  if (best < 12 || streak_ == 0) {
    for (const int d : {above_[x_ + 1], above_[x_], Here() - place}) {
      if (Score(d) <= best) continue;
      best = Score(d);
      distance_ = d;
      streak_ = 0;
    }
  }
  place = Here();
  return std::max(best, 0);
}

Pixel Canvas::DecodePixel(bool ends_span) {
  const int best = FindMatch();
  const Pixel echo = best > 0 ? P(-distance_) : 0;
  const bool trusted = best == 12 && streak_ > 0 && !(ends_span && echo == W());
  const int context = 8 * Width(streak_) + (echo == W()) + 2 * (echo == N()) + 4 * (N() == NW());
  Pixel pixel = echo;
  if (!trusted) {
    pixel = Guess(echo, best, ends_span ? std::optional(W()) : std::nullopt);
  } else if (!coder_.Decode(trust_[context])) {
    pixel = Guess(echo, best, echo);
  }
  if (best > 0 && pixel == echo) {
    streak_ = std::min(streak_ + 1, 255);
    above_[x_] = distance_;
  } else {
    streak_ = 0;
  }
  return pixel;
}

Pixel Canvas::Guess(Pixel echo, int best, std::optional<Pixel> ruled_out) {
  const uint64_t two = Hash(W(), N());
  const uint64_t four = Hash(two, NW(), NE());
  Follower& a = after_two_[two].Find(two, W() == NW() ? N() : W());
  Follower& b = after_four_[four].Find(four, a.colour);
  const std::array guesses = {
      best >= 8 ? echo : b.colour, b.colour, a.colour, b.runner_up, a.runner_up, N(), W()};
  const unsigned pattern =
      (W() == NW()) + 2 * (N() == NW()) + 4 * (N() == NE()) + 8 * (misses_ & 3);

  std::optional<Pixel> found;
  for (int i = 0, n = 0; i < 7 && n < 3 && !found; ++i) {
    const Pixel g = guesses[i];
    int votes = 0;
    for (int j = 0; j < 7; ++j) votes |= (guesses[j] == g) << j;
    const bool tried = votes % (1 << i) != 0;
    if (tried || g == ruled_out) continue;
    const uint64_t k = 4 * kFamily + 8 * n++ + (ruled_out ? 32 : 0);
    if (coder_.Decode(guess_mixer_[std::min(i, 3)],
                      {C(k + 64 * (votes & 0x67) + 8192 * (best + 16 * Width(streak_))),
                       C(k + 1 + 64 * (votes & 0x1F) + 8192 * (b.run + 8 * a.run)),
                       C(k + 2 + 64 * (votes & 0x61) + 8192 * pattern), C(two + g)})) {
      found = g;
    }
  }
  Join(misses_, !found);
  const Pixel pixel = found ? *found : DecodeLiteral();
  a.Learn(pixel);
  b.Learn(pixel);
  return pixel;
}

Pixel Canvas::DecodeIndex() {
  const int bits = Width(tile_.max_value);
  uint64_t node = 1;
  const auto by = [&](uint64_t p) { return C(7 * kFamily + 256 * p + node); };
  for (int place = bits - 1; place >= 0; --place) {
    uint64_t leads = 0;
    for (const Pixel p : {W(), N(), NW(), NE()}) {
      const uint64_t path = (p | 1U << bits) >> place;
      leads = 3 * leads + (path >> 1 == node ? 1 + path % 2 : 0);
    }
    node = 2 * node + coder_.Decode(index_mixer_[place],
                                    {by(W()), by(256 + N()), by(512 + NE()), by(768 + NW()),
                                     C(7 * kFamily + 256 * (1024 + leads) + place)});
  }
  return node - (1U << bits);
}

Pixel Canvas::DecodeLiteral() {
  if (tile_.channels == 1 && tile_.max_value <= 255) return DecodeIndex();
  Pixel known = 0;
  int error = 0;
  std::vector<Pixel*> looked_at;
  for (int t = 0; t < tile_.channels; ++t) {
    if (t > 0) {
      Pixel& p = completions_[Hash(known, t)];
      bool fits = t == 1 || p != *looked_at.back();
      looked_at.push_back(&p);
      for (int turn = 0; turn < t; ++turn) {
        const int c = tile_.ChannelInTurn(turn);
        fits = fits && SampleOf(p, c) == SampleOf(known, c);
      }
      const uint64_t k = 5 * kFamily + t;
      if (fits && Join(completed_, coder_.Decode(completion_mixer_[t],
                                                 {C(k + 4 * (completed_ & 15)), C(k, p)}))) {
        known = p;
        break;
      }
    }
    const int c = tile_.ChannelInTurn(t);
    known |= static_cast<Pixel>(DecodeSample(c, known, error)) << Shift(c);
  }
  for (Pixel* entry : looked_at) *entry = known;
  return known;
}

// `error` comes as that of the sample before, and leaves as this one's.
int Canvas::DecodeSample(int c, Pixel known, int& error) {
  const int w = SampleOf(W(), c);
  const int n = SampleOf(N(), c);
  const int nw = SampleOf(NW(), c);
  const int ne = SampleOf(NE(), c);
  const bool follows = tile_.IsRedOrBlue(c);
  const int plain = Clamp(w + n - nw, std::min(w, n), std::max(w, n));
  const int predicted = Clamp(follows ? plain + error : plain, 0, tile_.max_value);
  const int busy = std::abs(w - nw) + std::abs(n - nw) + std::abs(n - ne);
  const int activity = Width(follows ? (busy >> 2) + 2 * std::abs(error) : busy);

  const int bits = Width(tile_.max_value);
  int value = 0;
  size_t tree = 0;
  int node = 1;
  for (int place = bits - 1; place >= 0; --place) {
    const int threshold = value + (1 << place);
    if ((bits - 1 - place) % 4 == 0) {
      tree = shared_.Index(Hash(6 * kFamily + 4 * threshold + c, known)) / 16 * 16;
      node = 1;
    }
    const int lean = Clamp((4 * (predicted - threshold) + 2) >> place, -16, 15);
    const int spread = Clamp(activity - place + 4, 0, 7);
    const int bit =
        coder_.Decode(sample_mixer_[c][place % 8],
                      {&shared_.entries[tree + node], &by_lean_[follows][spread][lean + 16]});
    value += bit << place;
    node = 2 * node + bit;
  }
  error = value - plain;
  return value;
}

}  // namespace

void DecodeMatches(Reader in, Raster& tile) {
  const Pixel backdrop = in.Unsigned(tile.channels * tile.SampleBytes());
  Canvas(backdrop, in.Rest(), tile).Decode();
}

}  // namespace reference
