// docs/format/spatial.md, but for the inside of the network.
#include <algorithm>

#include "tests/reference/spatial_network.h"

namespace reference {
namespace {

enum Predictor { kQuick, kLinear, kGated };
constexpr int kWavefrontLanes = 64;

struct Tap {
  int dx;
  int dy;
};
constexpr Tap kC{0, 0}, kW{-1, 0}, kN{0, -1}, kE{1, 0}, kS{0, 1};
constexpr Tap kNW{-1, -1}, kNE{1, -1}, kSW{-1, 1}, kSE{1, 1}, kWW{-2, 0}, kNN{0, -2};
constexpr Tap kNNE{1, -2}, kNWW{-2, -1}, kNNW{-1, -2}, kNNEE{2, -2}, kNNWW{-2, -2};
constexpr Tap kWWW{-3, 0}, kNNN{0, -3};
constexpr std::array kOwnTaps = {kW,   kNE,  kNW,   kWW,   kNN,  kNNE,
                                 kNWW, kNNW, kNNEE, kNNWW, kWWW, kNNN};
constexpr std::array kReferenceTaps = {kC, kW, kNE, kNW, kE, kS, kWW, kNN, kSW, kSE};

// What a lane leaves in the two planes.
struct Cell {
  float value = 0;
  float error = 0;
};

struct CodedChannel {
  Cell At(int step, int lane) const {
    if (step < 0) return {};
    if (lane >= 0) return steps.at(step)[std::min(lane, kWavefrontLanes - 1)];
    return step < delay ? At(step, 0) : At(step - delay, lane + kWavefrontLanes);
  }
  Cell Neighbour(int step, int lane, Tap n) const {
    return At(step + n.dx + 2 * n.dy, lane + n.dy);
  }

  int channel = 0;
  std::vector<int> levels;
  float top = 0;
  std::vector<const CodedChannel*> references;
  Floats mean_weights;
  Floats scale_weights;
  float curvature = 0;
  std::optional<Network> network;
  int delay = 0;
  std::vector<std::array<Cell, kWavefrontLanes>> steps;
};

float Balance(float a, float b, float s) { return (a - b) / (a + b + s); }

float Dot(const Floats& terms, const Floats& weights, size_t first = 0) {
  float sum = 0;
  for (const float product : Weighted(terms, weights, first)) sum += product;
  return sum;
}

// The model as one lane sees it at one step.
class Neighbourhood {
 public:
  Neighbourhood(const CodedChannel& channel, Predictor predictor, int step, int lane)
      : channel_(channel),
        references_(static_cast<int>(channel.references.size())),
        predictor_(predictor),
        step_(step),
        lane_(lane) {}

  static int MeanWeights(Predictor predictor, int references) {
    if (predictor == kQuick) return 2 + references;
    const int linear = 12 + 11 * references;
    if (predictor == kLinear) return linear;
    return linear + 5 + (references == 0 ? 4 : 5) * (5 + 4 * references);
  }
  static int ScaleWeights(Predictor predictor, int references) {
    if (predictor == kQuick) return 2;
    return references == 0 ? 7 : 11;
  }

  Forecast Predict() const {
    const float mean = Mean();
    float z = channel_.scale_weights[0];
    for (const float product : Weighted(ScaleTerms(mean), channel_.scale_weights, 1)) z += product;
    return {mean, Ex(Clamp(z, -6.0F, 17.0F))};
  }

  Floats NetworkInputs(Forecast forecast) const;

 private:
  float V(Tap n) const { return channel_.Neighbour(step_, lane_, n).value; }
  float E(Tap n) const { return channel_.Neighbour(step_, lane_, n).error; }
  float V(int k, Tap n) const { return channel_.references[k]->Neighbour(step_, lane_, n).value; }
  float E(int k, Tap n) const { return channel_.references[k]->Neighbour(step_, lane_, n).error; }
  float Miss(Tap n) const { return std::abs(E(n)); }
  float Own(Tap n) const { return V(n) - V(kN); }
  float Ref(int k, Tap n) const { return V(k, n) - V(k, kN); }
  float Col(Tap n) const { return references_ > 0 ? Own(n) - Ref(0, n) : Own(n); }
  float ColourStep(float step) const { return references_ > 0 ? step - Ref(0, kC) : step; }

  Floats Differences(int own_taps, int reference_taps) const;
  Floats MeanTerms() const;
  Floats Gates() const;
  float Mean() const;
  Floats ScaleTerms(float mean) const;

  const CodedChannel& channel_;
  int references_;
  Predictor predictor_;
  int step_;
  int lane_;
};

Floats Neighbourhood::Differences(int own_taps, int reference_taps) const {
  Floats terms;
  for (const Tap n : std::span(kOwnTaps).first(own_taps)) terms.push_back(Own(n));
  for (int k = 0; k < references_; ++k) {
    for (const Tap n : std::span(kReferenceTaps).first(reference_taps)) terms.push_back(Ref(k, n));
  }
  return terms;
}

Floats Neighbourhood::MeanTerms() const {
  if (predictor_ == kQuick) {
    return references_ > 0 ? Floats{Ref(0, kC), Col(kW), Col(kNW)} : Floats{Col(kW), Col(kNW)};
  }
  Floats terms = Differences(12, 10);
  for (int k = 0; k < references_; ++k) terms.push_back(E(k, kC));
  if (predictor_ == kGated) {
    for (const Tap n : std::span(kOwnTaps).first(5)) terms.push_back(Clamp(Col(n), -2.0F, 2.0F));
  }
  return terms;
}

Floats Neighbourhood::Gates() const {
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

float Neighbourhood::Mean() const {
  Floats addends = Weighted(MeanTerms(), channel_.mean_weights);
  if (predictor_ == kGated) {
    const Floats gated = Differences(5, 4);
    size_t next_weight = addends.size();
    for (const float gate : Gates()) {
      addends.push_back(gate * Dot(gated, channel_.mean_weights, next_weight));
      next_weight += gated.size();
    }
  }
  return Sum2(V(kN), addends);
}

Floats Neighbourhood::ScaleTerms(float mean) const {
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

Floats Neighbourhood::NetworkInputs(Forecast forecast) const {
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

std::vector<int> ReadLevels(Reader& in, int max_value) {
  const int count = in.VarintIn(0, max_value) + 1;
  std::vector<int> levels = {in.VarintIn(0, max_value)};
  while (std::ssize(levels) < count) {
    const int code = in.VarintIn(0, 2 * max_value);
    const int run = code % 2 == 0 ? 1 : in.VarintIn(0, max_value) + 2;
    for (int i = 0; i < run; ++i) {
      levels.push_back(levels.back() + (code >> 1) + 1);
      Require(levels.back() <= max_value, "a level is above the max value");
    }
  }
  Require(std::ssize(levels) == count, "a run passes the last level");
  return levels;
}

class Wavefront {
 public:
  explicit Wavefront(Raster& tile) : tile_(tile), period_(std::max(tile.width, 128) + 4) {}

  void Decode(Reader in) {
    const int predictor = in.Byte();
    Require(predictor <= kGated, "unknown predictor");
    predictor_ = static_cast<Predictor>(predictor);
    if (predictor_ == kGated) interval_ = in.Byte();
    for (int channel = 0; channel < tile_.channels; ++channel) ReadChannel(in, channel);
    if (coded_.size() >= 2 && tile_.channels >= 3 && coded_[1].channel == 1) {
      std::swap(coded_[0], coded_[1]);  // green goes before red
    }
    for (int turn = 0; turn < std::ssize(coded_); ++turn) ReadModel(in, turn);

    LaneDecoder coder(in.Rest(), kWavefrontLanes);
    const int bottom = tile_.height - 1;
    const int last_step = bottom / 64 * period_ + 2 * (bottom % 64) + tile_.width - 1 + 4;
    for (int tick = 0; tick <= last_step + 4 * std::ssize(coded_); ++tick) {
      for (int turn = 0; turn < std::ssize(coded_); ++turn) {
        const int step = tick - 4 * turn;
        if (step >= 0 && step <= last_step) DecodeStep(coder, coded_[turn], step);
      }
    }
    coder.Finish();
    for (const int channel : copies_) {
      Fill(channel, [&](int x, int y) { return tile_.At(x, y, 1); });
    }
  }

 private:
  struct Place {
    int x;
    int y;
    bool has_pixel;
    bool just_past_row;
  };

  template <typename Source>
  void Fill(int channel, Source source) {
    for (int y = 0; y < tile_.height; ++y) {
      for (int x = 0; x < tile_.width; ++x) tile_.At(x, y, channel) = source(x, y);
    }
  }

  void ReadChannel(Reader& in, int channel) {
    if (tile_.IsRedOrBlue(channel) && in.Byte() != 0) return copies_.push_back(channel);
    const std::vector<int> levels = ReadLevels(in, tile_.max_value);
    if (levels.size() == 1) return Fill(channel, [&](int, int) { return levels[0]; });
    CodedChannel& coded = coded_.emplace_back();
    coded.channel = channel;
    coded.levels = levels;
    coded.top = static_cast<float>(levels.size() - 1);
    coded.delay = period_ - 128;
    wide_ = wide_ || levels.size() > 256;
  }

  void ReadModel(Reader& in, int turn) {
    CodedChannel& coded = coded_[turn];
    int references = std::min(turn, 2);
    if (predictor_ == kQuick) references = tile_.IsAlpha(coded.channel) ? 0 : std::min(turn, 1);
    for (int k = 0; k < references; ++k) coded.references.push_back(&coded_[turn - 1 - k]);
    coded.mean_weights =
        ReadWeights(in, Neighbourhood::MeanWeights(predictor_, references), 1.0F / 512);
    coded.scale_weights =
        ReadWeights(in, Neighbourhood::ScaleWeights(predictor_, references), 1.0F / 256);
    coded.curvature = ReadWeights(in, 1, 1.0F / 8)[0];
    if (interval_ > 0) coded.network.emplace(references, coded.curvature);
  }

  Place Locate(int step, int lane) const {
    const int u = step - 2 * lane;
    if (u < 0) return {};
    const int x = u % period_;
    const int y = 64 * (u / period_) + lane;
    return {x, y, x < tile_.width && y < tile_.height, x == tile_.width || x == tile_.width + 1};
  }

  void DecodeStep(LaneDecoder& coder, CodedChannel& coded, int step) {
    std::vector<Forecast> forecasts(kWavefrontLanes);
    std::vector<NetworkPass> passes(kWavefrontLanes);
    for (int lane = 0; lane < kWavefrontLanes; ++lane) {
      if (!Locate(step, lane).has_pixel) continue;
      const Neighbourhood around(coded, predictor_, step, lane);
      forecasts[lane] = around.Predict();
      if (!coded.network) continue;
      passes[lane] = coded.network->Run(around.NetworkInputs(forecasts[lane]), forecasts[lane]);
      forecasts[lane] = passes[lane].Refined();
    }
    StepShape shape{coded.network ? coded.network->curvature() : coded.curvature, wide_, {}};
    if (!wide_) shape.bounds = Bounds{0, static_cast<int>(coded.top)};
    Store(coded, step, coder.Step(forecasts, shape), forecasts);
    if (coded.network && step % interval_ == 0) {
      coded.network->Learn(Examples(coded, step, passes), step);
    }
  }

  void Store(CodedChannel& coded, int step, const std::vector<int32_t>& decoded,
             const std::vector<Forecast>& forecasts) {
    std::array<Cell, kWavefrontLanes> cells;
    for (int lane = 0; lane < kWavefrontLanes; ++lane) {
      const Place place = Locate(step, lane);
      if (place.has_pixel) {
        const float value = Clamp(static_cast<float>(decoded[lane]), 0.0F, coded.top);
        cells[lane] = {value, value - Clamp(forecasts[lane].mean, 0.0F, coded.top)};
        tile_.At(place.x, place.y, coded.channel) = coded.levels[static_cast<size_t>(value)];
      } else {
        cells[lane] = coded.Neighbour(step, lane, place.just_past_row ? kW : kNE);
      }
    }
    coded.steps.push_back(cells);
  }

  std::vector<Example> Examples(const CodedChannel& coded, int step,
                                const std::vector<NetworkPass>& passes) const {
    std::vector<Example> examples;
    for (int lane = 0; lane < kWavefrontLanes; ++lane) {
      if (!Locate(step, lane).has_pixel) continue;
      const float value = coded.At(step, lane).value;
      const float miss = value - passes[lane].mean;
      examples.push_back({passes[lane], !wide_ && value == 0 ? -1e9F : miss - 0.5F,
                          !wide_ && value == coded.top ? 1e9F : miss + 0.5F});
    }
    return examples;
  }

  Raster& tile_;
  int period_;
  Predictor predictor_ = kQuick;
  int interval_ = 0;
  bool wide_ = false;
  std::vector<int> copies_;
  std::vector<CodedChannel> coded_;
};

}  // namespace

void DecodeSpatial(Reader in, Raster& tile) { Wavefront(tile).Decode(in); }

}  // namespace reference
