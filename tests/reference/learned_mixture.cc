// docs/format/learned-mixture.md: a tile's fields and its steps.
#include "tests/reference/mixture_network.h"
#include "tests/reference/mixture_parts.h"

namespace reference {
namespace wave {
namespace {

class PackedWeights {
 public:
  explicit PackedWeights(Span block) : coder_(block) {}

  Floats Read(int count, float step) {
    Floats weights(count);
    for (float& weight : weights) weight = static_cast<float>(Clamp(Next(), -32768, 32768)) * step;
    return weights;
  }
  void Finish() const { coder_.Finish(); }

 private:
  int Next() {
    std::array<Counter, 16>& counters = counters_[Clamp(width_, 3, 6) - 3];
    width_ = 0;
    while (width_ < 16 && coder_.Decode(counters[width_])) ++width_;
    if (width_ == 0) return 0;
    int magnitude = 1;
    for (int i = 1; i < width_; ++i)
      magnitude = 2 * magnitude + coder_.DecodeWithProbability(32768);
    return coder_.DecodeWithProbability(32768) ? -magnitude : magnitude;
  }

  BinaryDecoder coder_;
  std::array<std::array<Counter, 16>, 4> counters_;
  int width_ = 0;
};

// What is worked out for a pixel before it is decoded.
struct MixtureGuess {
  Place place;
  Forecast start;
  LocalSample z;
  std::array<float, 2> h;
  MixtureInputs inputs;
  MixtureNetwork::Pass pass;
  Mixture mixture;
  int raw;
};

// A coded channel's fits, misses and network.
class MixtureModel {
 public:
  explicit MixtureModel(const PredictedChannel& channel)
      : channel_(channel), network_(static_cast<int>(channel.references.size())) {}

  MixtureGuess Guess(const Place& place) const {
    const Surroundings around(channel_, place);
    const Forecast start = around.Predict();
    const LocalSample z = LocalTerms(around, start.mean);
    const std::array h = {fits_[0].Predict(place.lane, z), fits_[1].Predict(place.lane, z)};
    const MixtureInputs inputs = MakeMixtureInputs(around, start, h, misses_);
    const MixtureNetwork::Pass pass = network_.Run(inputs.x);
    const Mixture mixture(inputs, pass.outputs, static_cast<int>(channel_.top));
    return {place, start, z, h, inputs, pass, mixture, std::max(std::ilogb(start.scale) - 4, 0)};
  }

  // Once the step is in the planes.
  void Learn(const std::vector<MixtureGuess>& guesses, int step) {
    constexpr float kLift = 1.0F / 4096;
    std::array<LocalSample, kLanes> y;
    for (LocalSample& sample : y) sample.fill(kLift);
    for (const MixtureGuess& guess : guesses) {
      const int lane = guess.place.lane;
      const float value = channel_.planes.Neighbour(guess.place, kC).value;
      LocalSample z = guess.z;
      const float error = z.back() = value - Clamp(guess.start.mean, 0.0F, channel_.top);
      const float p = guess.start.scale + 0.5F;
      const float gain = 1 / std::sqrt(p * p + error * error * 0.125F);
      for (size_t i = 0; i < z.size(); ++i) y[lane][i] = Clamp(z[i] * gain, -64.0F, 64.0F) + kLift;
      NoteMisses(lane, {error, error - guess.h[0], error - guess.h[1]});
      network_.AddSlopes(guess.pass,
                         guess.mixture.Slopes(guess.inputs, static_cast<int>(value), guess.raw));
    }
    for (LocalFit& fit : fits_) fit.Learn(y);
    network_.Update(step);
  }

 private:
  void NoteMisses(int lane, const std::array<float, 3>& errors) {
    for (int i = 0; i < 3; ++i) {
      float& miss = misses_[lane][i];
      miss = miss * 0.75F + (std::min(std::abs(errors[i]), 65536.0F) + 1.0F / 64) * 0.25F;
    }
  }

  const PredictedChannel& channel_;
  std::array<LocalFit, 2> fits_ = {LocalFit({8, 0.8125F, 12, 0.9375F}),
                                   LocalFit({2, 0.6875F, 4, 0.6875F})};
  std::array<Misses, kLanes> misses_{};
  MixtureNetwork network_;
};

LaneSymbol FindSymbol(LaneDecoder& coder, const MixtureGuess& guess, int top) {
  const int lane = guess.place.lane;
  const int slot = coder.Slot(lane);
  if (slot >= kSymbolSlots) {
    const auto k = static_cast<uint32_t>(Clamp<int64_t>(coder.NextEscape(), 0, top));
    return {lane, guess.raw, kSymbolSlots, kSlots - kSymbolSlots, k};
  }
  const int k = guess.mixture.SymbolAt(slot, guess.raw);
  const int start = guess.mixture.Below(k);
  const int end = guess.mixture.Below(k + (1 << guess.raw));
  return {lane, guess.raw, start, end - start, static_cast<uint32_t>(k)};
}

void DecodeMixtureStep(Wavefront& front, int turn, int step, LaneDecoder& coder,
                       PredictedChannel& channel, MixtureModel& model) {
  std::vector<MixtureGuess> guesses;
  std::vector<LaneSymbol> symbols;
  std::vector<Forecast> forecasts(kLanes);
  for (const Place& place : front.Places(step)) {
    if (!place.has_pixel) continue;
    guesses.push_back(model.Guess(place));
    symbols.push_back(FindSymbol(coder, guesses.back(), front.Top(turn)));
    forecasts[place.lane].mean = guesses.back().mixture.Mean();
  }
  StoreStep(front, turn, step, coder.CompleteStep(symbols), forecasts, channel);
  model.Learn(guesses, step);
}

}  // namespace
}  // namespace wave

void DecodeLearnedMixture(Reader in, Raster& tile) {
  wave::Wavefront front(in, tile);
  wave::PackedWeights weights(in.Block());
  std::deque<wave::PredictedChannel> channels = wave::ReadPredictedChannels(
      front, wave::kWide, [&](int count, float step) { return weights.Read(count, step); });
  weights.Finish();
  std::vector<wave::MixtureModel> models(channels.begin(), channels.end());
  LaneDecoder coder(in.Rest(), wave::kLanes);
  front.Run([&](int turn, int step) {
    wave::DecodeMixtureStep(front, turn, step, coder, channels[turn], models[turn]);
  });
  coder.Finish();
}

}  // namespace reference
