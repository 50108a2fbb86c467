// docs/format/spatial.md: the mean and the scale, which learned mixtures also start from.
#pragma once

#include <deque>

#include "tests/reference/entropy.h"
#include "tests/reference/wavefront.h"

namespace reference::wave {

// The wide one is that of docs/format/learned-mixture.md.
enum Predictor { kQuick, kLinear, kGated, kWide };

// What a lane leaves in the two planes.
struct Cell {
  float value = 0;
  float error = 0;
};

struct PredictedChannel {
  Predictor predictor;
  float top;
  Planes<Cell> planes;
  std::vector<const PredictedChannel*> references{};
  Floats mean_weights{};
  Floats scale_weights{};
  float curvature = 0;
};

// The coded channels, with the weights that `read_weights` gives.
std::deque<PredictedChannel> ReadPredictedChannels(
    const Wavefront& front, Predictor predictor,
    const std::function<Floats(int count, float step)>& read_weights);

// Sets a step's samples and adds it to the planes. `E` is taken from the forecasts' means.
void StoreStep(Wavefront& front, int turn, int step, const std::vector<int32_t>& decoded,
               const std::vector<Forecast>& forecasts, PredictedChannel& channel);

// The model as one lane sees it at one step.
class Surroundings {
 public:
  Surroundings(const PredictedChannel& channel, const Place& place)
      : channel_(channel),
        references_(static_cast<int>(channel.references.size())),
        predictor_(channel.predictor),
        place_(place) {}

  Forecast Predict() const;
  Floats ScaleTerms(float mean) const;
  // Those of a spatial tile's network.
  Floats NetworkInputs(Forecast forecast) const;

  int references() const { return references_; }
  const Place& place() const { return place_; }
  float Top() const { return channel_.top; }
  float Top(int k) const { return channel_.references[k]->top; }
  float V(Tap n) const { return channel_.planes.Neighbour(place_, n).value; }
  float E(Tap n) const { return channel_.planes.Neighbour(place_, n).error; }
  float V(int k, Tap n) const { return channel_.references[k]->planes.Neighbour(place_, n).value; }
  float E(int k, Tap n) const { return channel_.references[k]->planes.Neighbour(place_, n).error; }

 private:
  float Miss(Tap n) const { return std::abs(E(n)); }
  float Own(Tap n) const { return V(n) - V(kN); }
  float Ref(int k, Tap n) const { return V(k, n) - V(k, kN); }
  float Col(Tap n) const { return references_ > 0 ? Own(n) - Ref(0, n) : Own(n); }
  float ColourStep(float step) const { return references_ > 0 ? step - Ref(0, kC) : step; }

  Floats Differences(int own_taps, int reference_taps) const;
  Floats MeanTerms() const;
  Floats Gates() const;
  float Mean() const;

  const PredictedChannel& channel_;
  int references_;
  Predictor predictor_;
  Place place_;
};

}  // namespace reference::wave
