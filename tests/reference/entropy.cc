#include "tests/reference/entropy.h"

#include <algorithm>
#include <array>

namespace reference {
namespace {

constexpr uint32_t kRestingState = 65536;

class Distribution {
 public:
  Distribution(Forecast forecast, const StepShape& shape)
      : c_(ClampCurvature(shape.curvature)), bounds_(shape.bounds) {
    float m = Clamp(forecast.mean, -0x1p20F, 0x1p20F);
    float s = Clamp(forecast.scale, 1.0F / 64, 256.0F);
    if (shape.wide) {
      m = Clamp(forecast.mean, -2147483520.0F, 2147483520.0F);
      s = Clamp(forecast.scale, 1.0F / 64, 0x1p31F);
      centre_ = static_cast<int32_t>(m);
      m -= static_cast<float>(centre_);
      raw_ = std::max(0, std::ilogb(s) - 3);
    }
    const float unit = std::ldexp(1.0F, -raw_);
    offset_ = (m + 0.5F) * unit;
    spread_ = s * unit * SpreadPerScale(c_);
  }

  int Below(int k) const {
    if (bounds_ && k <= bounds_->lowest) return 0;
    if (bounds_ && k > bounds_->highest) return kSymbolSlots;
    const float x = static_cast<float>(k) - offset_;
    const float a = std::abs(x);
    const float q = spread_ * spread_;
    const float r = q / (q + a * (spread_ + c_ * a));
    const int t = static_cast<int>(Near((r * r) * (r * r) * 16380));
    return x < 0 ? t : kSymbolSlots - t;
  }

  int SymbolAt(int slot) const {
    int k = -(1 << 21);
    for (int stride = 1 << 21; stride > 0; stride /= 2) {
      if (Below(k + stride) <= slot) k += stride;
    }
    return k;
  }

  int32_t centre() const { return centre_; }
  int raw() const { return raw_; }

 private:
  float c_;
  std::optional<Bounds> bounds_;
  int32_t centre_ = 0;
  int raw_ = 0;
  float offset_;
  float spread_;
};

constexpr int kMostStretch = 2559;

}  // namespace

int Squash(int n) {
  static const std::vector<int> table = [] {
    std::vector<int> values(kMostStretch + 1);
    double e = 1;
    for (int& value : values) {
      value = (static_cast<int>(131072 / (1 + e)) + 1) >> 1;
      e *= 0.9961013694701175;
    }
    return values;
  }();
  return n < 0 ? 65536 - table[-n] : table[n];
}

int Stretch(int v) {
  static const std::vector<int> table = [] {
    std::vector<int> values(4096);
    int n = -kMostStretch;
    for (int i = 0; i < 4096; ++i) {
      while (Squash(n) < 16 * i + 8) ++n;
      values[i] = n;
    }
    return values;
  }();
  return table[v];
}

LaneDecoder::LaneDecoder(Span stream, int lanes) : states_(lanes, kRestingState) {
  Reader in(stream);
  escapes_ = Reader(in.Block());
  const int used = in.Byte();
  Require(used <= lanes, "too many lanes are used");
  for (int lane = 0; lane < used; ++lane) states_[lane] = in.Unsigned(4);
  words_ = in.Rest();
}

void LaneDecoder::Advance(int lane, int start, int count) {
  uint32_t& state = states_[lane];
  state = (state >> 15) * count + state % kSlots - start;
  if (state >= kRestingState) return;
  Require(words_.size() >= 2, "the words end early");
  state = state << 16 | Reader(words_.last(2)).Unsigned(2);
  words_ = words_.first(words_.size() - 2);
}

std::vector<int32_t> LaneDecoder::Step(const std::vector<Forecast>& forecasts,
                                       const StepShape& shape) {
  std::vector<LaneSymbol> active;
  for (int lane = 0; lane < std::ssize(states_); ++lane) {
    if (!(forecasts[lane].scale > 0)) continue;
    const Distribution distribution(forecasts[lane], shape);
    const int slot = Slot(lane);
    const bool escape = slot >= kSymbolSlots;
    const int k = escape ? static_cast<int>(NextEscape()) : distribution.SymbolAt(slot);
    const int start = escape ? kSymbolSlots : distribution.Below(k);
    const int end = escape ? kSlots : distribution.Below(k + 1);
    const uint32_t value = distribution.centre() + (static_cast<uint32_t>(k) << distribution.raw());
    active.push_back({lane, distribution.raw(), start, end - start, value});
  }
  return CompleteStep(std::move(active));
}

std::vector<int32_t> LaneDecoder::CompleteStep(std::vector<LaneSymbol> active) {
  std::vector<uint32_t> values(states_.size());
  for (const LaneSymbol& each : active) values[each.lane] = each.value;
  std::reverse(active.begin(), active.end());
  for (const LaneSymbol& each : active) Advance(each.lane, each.start, each.count);
  for (const int done : {0, 15}) {
    for (const LaneSymbol& each : active) {
      const int n = Clamp(each.raw - done, 0, 15);
      const int bits = Slot(each.lane) >> (15 - n);
      Advance(each.lane, bits << (15 - n), 1 << (15 - n));
      values[each.lane] += bits << done;
    }
  }
  return {values.begin(), values.end()};
}

void LaneDecoder::Finish() const {
  for (const uint32_t state : states_) Require(state == kRestingState, "a lane ends astray");
  Require(words_.empty() && escapes_.AtEnd(), "words or escapes are left over");
}

BinaryDecoder::BinaryDecoder(Span stream) : stream_(stream) {
  for (int i = 0; i < 4; ++i) ShiftInByte();
}

void BinaryDecoder::ShiftInByte() {
  point_ = point_ << 8 | (bytes_read_ < stream_.size() ? stream_[bytes_read_] : 0);
  ++bytes_read_;
}

bool BinaryDecoder::DecodeWithProbability(int p) {
  const uint32_t split = low_ + static_cast<uint32_t>(uint64_t{high_ - low_} * p >> 16);
  const bool bit = point_ <= split;
  if (bit) {
    high_ = split;
  } else {
    low_ = split + 1;
  }
  while (low_ >> 24 == high_ >> 24) {
    low_ <<= 8;
    high_ = high_ << 8 | 255;
    ShiftInByte();
  }
  return bit;
}

void BinaryDecoder::Finish() const {
  Require(bytes_read_ == stream_.size() + 3, "a binary stream has the wrong length");
}

void Counter::Update(bool bit) {
  constexpr std::array<int, 16> kRates = {43690, 26214, 18724, 14563, 11915, 10082, 8738, 7710,
                                          6898,  5800,  4800,  3900,  3100,  2400,  1800, 1300};
  const int keep = 65536 - kRates[count];
  value = bit ? 4095 - ((4095 - value) * keep >> 16) : value * keep >> 16;
  count = std::min(count + 1, 15);
}

bool BinaryDecoder::Decode(Counter& counter) {
  const bool bit = DecodeWithProbability(counter.Probability());
  counter.Update(bit);
  return bit;
}

bool Mixer::Mix(CounterList counters, const std::function<bool(int)>& bit_at) {
  const int n = static_cast<int>(counters.size());
  if (weights.empty()) weights.assign(n, 81920 / n);
  std::vector<int64_t> x;
  for (const Counter* counter : counters) x.push_back(Stretch(counter->value));
  int64_t sum = 0;
  for (int i = 0; i < n; ++i) sum += weights[i] * x[i];
  const int p = Squash(static_cast<int>(Clamp<int64_t>(sum >> 16, -kMostStretch, kMostStretch)));
  const bool bit = bit_at(p);
  for (int i = 0; i < n; ++i) weights[i] += ((65536 * bit - p) * x[i] + 8192) >> 14;
  for (Counter* counter : counters) counter->Update(bit);
  return bit;
}

bool BinaryDecoder::Decode(Mixer& mixer, CounterList counters) {
  return mixer.Mix(counters, [this](int p) { return DecodeWithProbability(p); });
}

}  // namespace reference
