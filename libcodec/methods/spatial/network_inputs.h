// What the network sees of a pixel, and the weights that it starts from.
#pragma once

#include "libcodec/core/wave/channel.h"
#include "libcodec/methods/spatial/network.h"

namespace cosette::image::spatial {

static_assert(kBatch == wave::kWaveLanes);

struct NetworkKernels {
  // Fills the inputs of a batch whose means and scales are there.
  void (*describe)(const wave::Channel&, wave::Place, Batch&);
  // Fills its cells, once the step's ranks are known.
  void (*measure)(const wave::Channel&, const int32_t* ranks, Batch&);
};

NetworkKernels SelectNetworkKernels(int references);

// The trained weights are stored in multiples of this.
constexpr float kTrainedStep = 1.0F / 1024;
std::array<float, kNetworkWeights> TrainedWeights(int references);

}  // namespace cosette::image::spatial
