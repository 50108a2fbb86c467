// docs/format/spatial.md: a tile's fields and its steps.
#include "tests/reference/spatial_network.h"
#include "tests/reference/spatial_predictor.h"

namespace reference {
namespace wave {
namespace {

class SpatialTile {
 public:
  SpatialTile(Reader& in, Raster& tile, Predictor predictor, int interval)
      : interval_(interval),
        front_(in, tile),
        channels_(ReadPredictedChannels(
            front_, predictor,
            [&](int count, float step) { return ReadWeights(in, count, step); })),
        coder_(in.Rest(), kLanes) {
    if (interval_ == 0) return;
    for (const PredictedChannel& channel : channels_) {
      networks_.emplace_back(static_cast<int>(channel.references.size()), channel.curvature);
    }
  }

  void Decode() {
    front_.Run([this](int turn, int step) { DecodeStep(turn, step); });
    coder_.Finish();
  }

 private:
  void DecodeStep(int turn, int step) {
    PredictedChannel& channel = channels_[turn];
    Network* network = interval_ > 0 ? &networks_[turn] : nullptr;
    std::vector<Forecast> forecasts(kLanes);
    std::vector<NetworkPass> passes(kLanes);
    for (const Place& place : front_.Places(step)) {
      if (!place.has_pixel) continue;
      const Surroundings around(channel, place);
      Forecast& forecast = forecasts[place.lane];
      forecast = around.Predict();
      if (!network) continue;
      passes[place.lane] = network->Run(around.NetworkInputs(forecast), forecast);
      forecast = passes[place.lane].Refined();
    }
    StepShape shape{network ? network->curvature() : channel.curvature, front_.wide(), {}};
    if (!shape.wide) shape.bounds = Bounds{0, front_.Top(turn)};
    StoreStep(front_, turn, step, coder_.Step(forecasts, shape), forecasts, channel);
    if (network && step % interval_ == 0) network->Learn(Examples(channel, step, passes), step);
  }

  std::vector<Example> Examples(const PredictedChannel& channel, int step,
                                const std::vector<NetworkPass>& passes) const {
    const bool narrow = !front_.wide();
    std::vector<Example> examples;
    for (const Place& place : front_.Places(step)) {
      if (!place.has_pixel) continue;
      const float value = channel.planes.Neighbour(place, kC).value;
      const float miss = value - passes[place.lane].mean;
      examples.push_back({passes[place.lane], narrow && value == 0 ? -1e9F : miss - 0.5F,
                          narrow && value == channel.top ? 1e9F : miss + 0.5F});
    }
    return examples;
  }

  int interval_;
  // These three read their fields, in this order.
  Wavefront front_;
  std::deque<PredictedChannel> channels_;
  LaneDecoder coder_;
  std::vector<Network> networks_;
};

}  // namespace
}  // namespace wave

void DecodeSpatial(Reader in, Raster& tile) {
  const int predictor = in.Byte();
  Require(predictor <= wave::kGated, "unknown predictor");
  const int interval = predictor == wave::kGated ? in.Byte() : 0;
  wave::SpatialTile(in, tile, static_cast<wave::Predictor>(predictor), interval).Decode();
}

}  // namespace reference
