// A network that describes 64 samples at a time, and goes on learning from them. Its products are
// of 16-bit integers, which vectors take twice as fast as floats, and their sums wrap around.
#pragma once

#include <array>
#include <span>
#include "libcodec/core/wave/wavefront.h"

namespace cosette::image::mixture {

using wave::kWaveLanes;

// One number for each sample.
struct alignas(64) Row {
  float lanes[kWaveLanes];
};

constexpr int kInputs = 80;
constexpr int kOutputs = 32;
constexpr int kLayers = 3;

// Of the inputs, two hidden layers of leaky rectifiers, and the outputs: multiples of 16, and of 32
// after the first. There are no biases: one input is constant.
constexpr std::array<int, kLayers + 1> kWidths = {kInputs, 64, 32, kOutputs};
constexpr int kNetworkWeights =
    kWidths[0] * kWidths[1] + kWidths[1] * kWidths[2] + kWidths[2] * kWidths[3];

// Values, slopes and weights are multiplied in units of 2^-11.
constexpr int kNetworkBits = 11;

class Network {
 public:
  // Weights come layer by layer, each as [from][to].
  void Begin(std::span<const float> weights);

  // Each within +-8.
  Row* inputs() { return inputs_.data(); }
  void Forward();
  const Row* outputs() const { return outputs_.data(); }

  // The slope of the log-likelihood by each output, within +-8, for Learn.
  Row* output_slopes() { return output_slopes_.data(); }
  // Follows Forward. Each weight moves by about `rate`, and half that in the last layer.
  void Learn(float rate);

  std::vector<float> weights() const;

  // For the kernels. A number for each unit and sample, in two arrangements of two to a word.
  struct Table {
    // [unit / 2][sample]
    AlignedBuffer<int32_t> by_units;
    // [unit][sample / 2], where the target decides which samples share a word.
    AlignedBuffer<int32_t> by_samples;
  };
  struct Layer {
    int from = 0;
    int to = 0;
    // Of the units that it reads, and of those that it writes.
    Table values;
    Table slopes;
    // [from][to]: the weights, and the running mean of each one's squared gradient.
    AlignedBuffer<float> weights;
    AlignedBuffer<float> energies;
    // The rounded weights, as [from / 2][to] and [from][to / 2].
    AlignedBuffer<int32_t> forward;
    AlignedBuffer<int32_t> backward;
  };

 private:
  std::array<Row, kInputs> inputs_;
  std::array<Row, kOutputs> outputs_;
  std::array<Row, kOutputs> output_slopes_;
  std::array<Layer, kLayers> layers_;
  int lessons_ = 0;
};

}  // namespace cosette::image::mixture
