// docs/format/integer-taps.md.
#include <deque>

#include "tests/reference/entropy.h"
#include "tests/reference/wavefront.h"

namespace reference {
namespace wave {
namespace {

using Integers = std::vector<int>;

// What a lane leaves in the three planes.
struct TapsCell {
  int value = 0;
  int error = 0;
  int trend = 0;
};

struct TapsChannel {
  bool quick;
  int top;
  Planes<TapsCell> planes;
  std::vector<const TapsChannel*> references{};
  Integers mean_weights{};
  Integers scale_weights{};
  float curvature = 0;
};

int Avg(int a, int b) { return (a + b + 1) >> 1; }

// The model as one lane sees it at one step.
class TapsSurroundings {
 public:
  TapsSurroundings(const TapsChannel& channel, const Place& place)
      : channel_(channel),
        references_(static_cast<int>(channel.references.size())),
        place_(place) {}

  // `M`.
  int Mean() const {
    const Integers terms = MeanTerms();
    int sum = 128 * V(kN);
    for (size_t i = 0; i < terms.size(); ++i) sum += terms[i] * channel_.mean_weights.at(i);
    return ((sum + 16384) & 65535) - 16384;
  }

  // `s`.
  int Scale(int mean) const {
    const Integers terms = ScaleTerms(Bounded(mean));
    int s = channel_.scale_weights[0];
    for (size_t i = 0; i < terms.size(); ++i) {
      s = Clamp(s + ((terms[i] * channel_.scale_weights.at(i + 1) + 256) >> 9), -32768, 32767);
    }
    return s;
  }

  TapsCell CellFor(int value, int mean) const {
    const int error = std::abs(128 * value - Bounded(mean));
    const int p = P(channel_);
    return {value, error, p + ((error - p + 4) >> 3)};
  }

  int V(Tap n) const { return At(channel_, n).value; }

 private:
  TapsCell At(const TapsChannel& of, Tap n) const { return of.planes.Neighbour(place_, n); }
  int A(Tap n) const { return At(channel_, n).error; }
  int V(int k, Tap n) const { return At(*channel_.references[k], n).value; }
  int A(int k, Tap n) const { return At(*channel_.references[k], n).error; }
  int P(const TapsChannel& of) const { return Avg(At(of, kW).trend, At(of, kNE).trend); }
  int Own(Tap n) const { return V(n) - V(kN); }
  int Ref(int k, Tap n) const { return V(k, n) - V(k, kN); }
  int Col(Tap n) const { return references_ > 0 ? Own(n) - Ref(0, n) : Own(n); }
  // `m`, from `M`.
  int Bounded(int mean) const { return Clamp(mean, 0, 128 * channel_.top); }

  Integers MeanTerms() const;
  Integers ScaleTerms(int m) const;

  const TapsChannel& channel_;
  int references_;
  Place place_;
};

Integers TapsSurroundings::MeanTerms() const {
  constexpr std::array kOwn = {kW, kNW, kNE, kWW, kNN, kNNE, kNWW, kNNW, kNNEE, kNNWW, kWWW, kNNN};
  constexpr std::array kOthers = {kC, kW, kNW, kNE, kWW, kNN, kE, kS, kNNE, kNWW, kSW, kSE};
  const bool quick = channel_.quick;
  Integers terms;
  for (const Tap n : std::span(kOwn).first(quick ? 3 : 12)) terms.push_back(Own(n));
  for (int k = 0; k < references_; ++k) {
    for (const Tap n : std::span(kOthers).first(quick ? 4 : 12)) terms.push_back(Ref(k, n));
  }
  if (quick) return terms;
  std::array three = {Col(kW) - Col(kNW), Col(kW), 0};
  std::sort(three.begin(), three.end());
  terms.push_back(three[1]);
  for (const Tap n : {kW, kNW, kNE}) terms.push_back(Clamp(Col(n), -2, 2));
  return terms;
}

Integers TapsSurroundings::ScaleTerms(int m) const {
  using std::abs;
  Integers terms = {Avg(A(kW), A(kN)), Avg(A(kNW), A(kNE)), P(channel_)};
  if (references_ > 0) terms.push_back(A(0, kC));
  if (channel_.quick) return terms;
  const auto far = [&](int a, int b) { return Avg(abs(m - 128 * a), abs(m - 128 * b)); };
  terms.push_back(Avg(Avg(A(kWW), A(kNN)), Avg(A(kNNE), A(kNWW))));
  terms.push_back(32 * (abs(V(kW) - V(kNW)) + abs(V(kN) - V(kNW)) + abs(V(kN) - V(kNE))));
  terms.push_back(far(V(kN), V(kW)));
  terms.push_back(std::min(Avg(A(kW), A(kN)), 128));
  if (references_ == 0) return terms;
  const auto moved = [&](Tap n) { return Clamp(V(n) + V(0, kC) - V(0, n), 0, 255); };
  terms.push_back(Avg(A(0, kE), A(0, kS)));
  terms.push_back(P(*channel_.references[0]));
  terms.push_back(std::min(A(0, kC), 128));
  terms.push_back(A(references_ - 1, kC));
  terms.push_back(32 * std::min(abs(Col(kW) - Col(kNW)) + abs(Col(kNW)) + abs(Col(kNE)), 1023));
  terms.push_back(far(moved(kN), moved(kW)));
  return terms;
}

Integers ReadTapsWeights(Reader& in, int count) {
  Integers weights(count);
  for (int& weight : weights) {
    const int64_t stored = in.SignedVarint();
    Require(stored >= -511 && stored <= 511, "a weight is too large");
    weight = static_cast<int>(stored);
  }
  return weights;
}

std::deque<TapsChannel> ReadTapsChannels(Reader& in, const Wavefront& front, bool quick) {
  std::deque<TapsChannel> channels;
  for (int turn = 0; turn < front.turns(); ++turn) {
    channels.push_back({quick, front.Top(turn), Planes<TapsCell>(front.delay())});
    TapsChannel& channel = channels.back();
    const int references = front.References(turn, quick);
    for (int k = 0; k < references; ++k) channel.references.push_back(&channels[turn - 1 - k]);
    const int linear_scale_terms = references == 0 ? 7 : 14;
    channel.mean_weights = ReadTapsWeights(in, quick ? 3 + 4 * references : 16 + 12 * references);
    channel.scale_weights = ReadTapsWeights(in, 1 + (quick ? 3 + references : linear_scale_terms));
    channel.curvature = static_cast<float>(in.Byte()) / 8;
  }
  return channels;
}

void DecodeTapsStep(Wavefront& front, int turn, int step, LaneDecoder& coder,
                    TapsChannel& channel) {
  const std::array<Place, kLanes> places = front.Places(step);
  Integers means(kLanes);
  std::vector<Forecast> forecasts(kLanes);
  for (const Place& place : places) {
    const TapsSurroundings around(channel, place);
    const int mean = means[place.lane] = around.Mean();
    if (!place.has_pixel) continue;
    forecasts[place.lane] = {static_cast<float>(mean) / 128,
                             static_cast<float>(std::max(around.Scale(mean), 2)) / 128};
  }
  const std::vector<int32_t> decoded =
      coder.Step(forecasts, {channel.curvature, false, Bounds{0, channel.top}});
  std::array<TapsCell, kLanes> cells;
  for (const Place& place : places) {
    const TapsSurroundings around(channel, place);
    const int value =
        place.has_pixel ? front.Put(turn, place, decoded[place.lane]) : around.V(place.StandIn());
    cells[place.lane] = around.CellFor(value, means[place.lane]);
  }
  channel.planes.Append(cells);
}

}  // namespace
}  // namespace wave

void DecodeIntegerTaps(Reader in, Raster& tile) {
  const int predictor = in.Byte();
  Require(predictor <= 1, "unknown predictor");
  wave::Wavefront front(in, tile);
  Require(!front.wide(), "a channel has too many levels");
  std::deque<wave::TapsChannel> channels = wave::ReadTapsChannels(in, front, predictor == 0);
  std::deque<LaneDecoder> coders;
  for (int turn = 0; turn < front.turns(); ++turn) coders.emplace_back(in.Block(), wave::kLanes);
  Require(in.AtEnd(), "something follows the last stream");
  front.Run([&](int turn, int step) {
    wave::DecodeTapsStep(front, turn, step, coders[turn], channels[turn]);
  });
  for (const LaneDecoder& coder : coders) coder.Finish();
}

}  // namespace reference
