#include "tests/reference/spatial_predictor.h"

namespace reference::wave {
namespace {

// Only the wide predictor has those that are given in numbers.
// clang-format off
constexpr std::array<Tap, 32> kOwnTaps = {{
    kW, kNE, kNW, kWW, kNN, kNNE, kNWW, kNNW, kNNEE, kNNWW, kWWW, kNNN,
    {-1, -3}, {1, -3}, {-3, -1}, {-3, 1}, {-2, -3}, {2, -3}, {-3, -2}, {3, -2}, {0, -4}, {-4, 0},
    {-1, -4}, {1, -4}, {-4, -1}, {-4, 1}, {-3, -3}, {3, -3}, {-2, -4}, {2, -4}, {-4, -2}, {-3, -4}}};
constexpr std::array<Tap, 26> kReferenceTaps = {{
    kC, kW, kNE, kNW, kE, kS, kWW, kNN, kSW, kSE,
    {2, 0}, {-1, -2}, {1, -2}, {-2, -1}, {2, -1}, {-2, 1}, {-2, -2}, {2, -2},
    {0, -3}, {-3, 0}, {3, 0}, {-1, -3}, {1, -3}, {-3, -1}, {3, -1}, {-3, 1}}};
// clang-format on

int OwnTaps(Predictor predictor) { return predictor == kWide ? 32 : 12; }
int ReferenceTaps(Predictor predictor) { return predictor == kWide ? 26 : 10; }

int MeanWeights(Predictor predictor, int references) {
  if (predictor == kQuick) return 2 + references;
  const int linear = OwnTaps(predictor) + (ReferenceTaps(predictor) + 1) * references;
  if (predictor == kLinear) return linear;
  return linear + 5 + (references == 0 ? 4 : 5) * (5 + 4 * references);
}

int ScaleWeights(Predictor predictor, int references) {
  if (predictor == kQuick) return 2;
  return references == 0 ? 7 : 11;
}

float Balance(float a, float b, float s) { return (a - b) / (a + b + s); }

float Dot(const Floats& terms, const Floats& weights, size_t first = 0) {
  float sum = 0;
  for (const float product : Weighted(terms, weights, first)) sum += product;
  return sum;
}

}  // namespace

std::deque<PredictedChannel> ReadPredictedChannels(
    const Wavefront& front, Predictor predictor,
    const std::function<Floats(int count, float step)>& read_weights) {
  std::deque<PredictedChannel> channels;
  for (int turn = 0; turn < front.turns(); ++turn) {
    channels.push_back(
        {predictor, static_cast<float>(front.Top(turn)), Planes<Cell>(front.delay())});
    PredictedChannel& channel = channels.back();
    const int references = front.References(turn, predictor == kQuick);
    for (int k = 0; k < references; ++k) channel.references.push_back(&channels[turn - 1 - k]);
    channel.mean_weights = read_weights(MeanWeights(predictor, references), 1.0F / 512);
    channel.scale_weights = read_weights(ScaleWeights(predictor, references), 1.0F / 256);
    channel.curvature = read_weights(1, 1.0F / 8)[0];
  }
  return channels;
}

void StoreStep(Wavefront& front, int turn, int step, const std::vector<int32_t>& decoded,
               const std::vector<Forecast>& forecasts, PredictedChannel& channel) {
  std::array<Cell, kLanes> cells;
  for (const Place& place : front.Places(step)) {
    if (place.has_pixel) {
      const auto value = static_cast<float>(front.Put(turn, place, decoded[place.lane]));
      cells[place.lane] = {value, value - Clamp(forecasts[place.lane].mean, 0.0F, channel.top)};
    } else {
      cells[place.lane] = channel.planes.Neighbour(place, place.StandIn());
    }
  }
  channel.planes.Append(cells);
}

Forecast Surroundings::Predict() const {
  const float mean = Mean();
  float z = channel_.scale_weights[0];
  for (const float product : Weighted(ScaleTerms(mean), channel_.scale_weights, 1)) z += product;
  return {mean, Ex(Clamp(z, -6.0F, 17.0F))};
}

Floats Surroundings::Differences(int own_taps, int reference_taps) const {
  Floats terms;
  for (const Tap n : std::span(kOwnTaps).first(own_taps)) terms.push_back(Own(n));
  for (int k = 0; k < references_; ++k) {
    for (const Tap n : std::span(kReferenceTaps).first(reference_taps)) terms.push_back(Ref(k, n));
  }
  return terms;
}

Floats Surroundings::MeanTerms() const {
  if (predictor_ == kQuick) {
    return references_ > 0 ? Floats{Ref(0, kC), Col(kW), Col(kNW)} : Floats{Col(kW), Col(kNW)};
  }
  Floats terms = Differences(OwnTaps(predictor_), ReferenceTaps(predictor_));
  for (int k = 0; k < references_; ++k) terms.push_back(E(k, kC));
  if (predictor_ >= kGated) {
    for (const Tap n : std::span(kOwnTaps).first(5)) terms.push_back(Clamp(Col(n), -2.0F, 2.0F));
  }
  return terms;
}

Floats Surroundings::Gates() const {
  const bool alone = references_ == 0;
  const auto gap = [&](Tap p, Tap q) {
    return std::abs(alone ? V(p) - V(q) : V(references_ - 1, p) - V(references_ - 1, q));
  };
  const float across =
      alone ? gap(kW, kWW) + gap(kNW, kN) + gap(kNE, kN) : gap(kC, kW) + gap(kC, kE) + gap(kNW, kN);
  const float down = alone ? gap(kW, kNW) + gap(kNN, kN) + gap(kNE, kNNE)
                           : gap(kC, kN) + gap(kC, kS) + gap(kW, kNW);
  const float rising = alone ? gap(kW, kN) + gap(kNNE, kN) + gap(kWW, kNW)
                             : gap(kC, kNE) + gap(kC, kSW) + gap(kW, kN);
  const float falling = alone ? gap(kW, kNWW) + gap(kNNW, kN) + gap(kNE, kNN)
                              : gap(kC, kNW) + gap(kC, kSE) + gap(kE, kN);
  Floats gates = {Balance(across, down, 6), Balance(rising, falling, 6),
                  (across + down) / (across + down + 24) - 0.5F};
  if (alone) {
    gates.push_back(Balance(gap(kW, kNW), gap(kNW, kN), 6));
    return gates;
  }
  const Floats x = {Ref(0, kW), Ref(0, kNE), Ref(0, kW) - Ref(0, kNW)};
  const Floats y = {Col(kW), Col(kNE), Col(kW) - Col(kNW)};
  const float h = std::abs(Col(kNW)) + std::abs(Col(kNE)) + std::abs(Col(kWW) - Col(kW));
  const float v = (std::abs(Col(kW) - Col(kNW)) + std::abs(Col(kNN))) * 1.5F;
  gates.push_back(Dot(x, y) / (Dot(x, x) + Dot(y, y) * 0.25F + 30));
  gates.push_back(Balance(h, v, 3));
  return gates;
}

float Surroundings::Mean() const {
  Floats addends = Weighted(MeanTerms(), channel_.mean_weights);
  if (predictor_ >= kGated) {
    const Floats gated = Differences(5, 4);
    size_t next_weight = addends.size();
    for (const float gate : Gates()) {
      addends.push_back(gate * Dot(gated, channel_.mean_weights, next_weight));
      next_weight += gated.size();
    }
  }
  return Sum2(V(kN), addends);
}

Floats Surroundings::ScaleTerms(float mean) const {
  using std::abs;
  if (predictor_ == kQuick) return {Lg(Miss(kW) + Miss(kN) + Miss(kNE) + 0.5F)};
  const float step = mean - V(kN);
  Floats terms = {
      Lg(Miss(kW) + Miss(kN) + (Miss(kNW) + Miss(kNE)) * 0.625F + 0.5F),
      Lg(Miss(kWW) + Miss(kNN) + Miss(kNNE) + Miss(kNWW) + Miss(kNNW) + Miss(kNNEE) + 1),
      Lg(Miss(kWWW) + Miss(kNNN) + Miss(kNNWW) + Miss({3, -2}) + Miss({-4, -1}) + Miss({2, -4}) +
         1),
      Lg(abs(V(kW) - V(kNW)) + abs(V(kNW) - V(kN)) + abs(V(kNE) - V(kN)) + 0.5F),
      Lg(abs(step - Own(kW)) + abs(step) + 0.25F),
      Lg(abs(mean) + 8) - 6};
  if (references_ == 0) return terms;
  const float cstep = ColourStep(step);
  terms.insert(terms.begin() + 1, Lg(abs(E(0, kC)) + 0.5F));
  terms.push_back(Lg(abs(E(0, kE)) + abs(E(0, kS)) + 0.75F));
  terms.push_back(Lg(abs(Col(kW) - Col(kNW)) + abs(Col(kNW)) + abs(Col(kNE)) + 0.5F));
  terms.push_back(Lg(abs(cstep - Col(kW)) + abs(cstep) + 0.25F));
  return terms;
}

Floats Surroundings::NetworkInputs(Forecast forecast) const {
  const float mean = forecast.mean;
  const float unit = forecast.scale + 0.25F;
  const float per = 0.5F / unit;
  const float step = mean - V(kN);
  const float cstep = ColourStep(step);
  Floats x = {1, Lg(unit) * 0.5F, (mean - Near(mean)) * per * 2, mean * (2 / channel_.top) - 1};
  const auto add_size = [&](float d) { x.push_back(d * per); };
  add_size(cstep);
  for (const Tap n : std::span(kOwnTaps).first(10)) add_size(cstep - Col(n));
  add_size(E(kN));
  for (const Tap n : std::span(kOwnTaps).first(7)) add_size(E(n));
  for (const float term : ScaleTerms(mean)) x.push_back((term - Lg(unit) - 1) * 0.5F);
  if (references_ == 0) {
    for (const Tap n : {kWWW, kNNN, {3, -2}, {-3, -1}, {1, -3}, {-1, -3}, {2, -3}}) {
      add_size(step - Own(n));
    }
    return x;
  }
  add_size(E(0, kC) * 0.5F);
  for (const Tap n : {kW, kN, kE, kS}) {
    add_size(E(0, n) * 0.5F);
    add_size((V(0, kC) - V(0, n)) * 0.25F);
  }
  add_size((step - Own(kW)) * 0.25F);
  if (references_ == 2) {
    add_size(E(1, kC) * 0.5F);
    for (const Tap n : {kW, kN, kNE, kNW}) add_size((step - Ref(1, kC)) - (Own(n) - Ref(1, n)));
  }
  return x;
}

}  // namespace reference::wave
