// One channel's model: what the encoder and the decoder do alike around the coding of a step.
#pragma once

#include "libcodec/methods/learned_mixture/inputs.h"

namespace cosette::image::mixture {

// The trained weights are stored in multiples of this.
constexpr float kTrainedStep = 1.0F / 1024;
std::vector<float> TrainedWeights(int references);

class Learner {
 public:
  void Begin(int references, std::span<const float> weights, const wave::WaveOrder& order);
  // Makes the mixture of a step that has the wide predictor's means and scales, and replaces
  // those means by its own.
  void Predict(const wave::Channel& channel, wave::Step& step);
  // Once the step has its ranks.
  void Learn(const wave::Channel& channel, const wave::Step& step);

  const Anchors& anchors() const { return anchors_; }
  const Mixture& mixture() const { return mixture_; }
  // For training.
  const Row* inputs() { return network_.inputs(); }

 private:
  Locals locals_;
  Anchors anchors_;
  Mixture mixture_;
  std::array<LocalFit, kLocalFits> fits_;
  Network network_;
  int references_ = 0;
  int period_ = 0;
};

// One for each channel of `model`, with the trained weights.
void BeginLearners(const wave::TileModel& model, const wave::WaveOrder& order,
                   std::vector<Learner>& learners);

}  // namespace cosette::image::mixture
