#include "libcodec/methods/learned_mixture/learner.h"

namespace cosette::image::mixture {

std::vector<float> TrainedWeights(int references) {
  static constexpr int16_t kSteps[(wave::kMaxReferences + 1) * kNetworkWeights] = {
#include "libcodec/methods/learned_mixture/trained_networks.inc"
  };
  std::vector<float> weights(kNetworkWeights);
  for (int i = 0; i < kNetworkWeights; ++i) {
    weights[i] = kTrainedStep * static_cast<float>(kSteps[references * kNetworkWeights + i]);
  }
  return weights;
}

}  // namespace cosette::image::mixture
