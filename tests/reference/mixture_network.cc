#include "tests/reference/mixture_network.h"

#include <algorithm>

namespace reference::wave {
namespace {

constexpr std::array<int, 4> kMixtureWidths = {80, 64, 32, 32};
constexpr int kMixtureWeightsPerSet = 80 * 64 + 64 * 32 + 32 * 32;
constexpr std::array<int, 3 * kMixtureWeightsPerSet> kTrainedMixtureWeights = {
#include "libcodec/methods/learned_mixture/trained_networks.inc"
};

int32_t Fix(float v) { return static_cast<int32_t>(Near(v * 2048)); }

// Sums are unsigned, so that they wrap around.
int32_t Back(uint32_t s) { return Clamp(static_cast<int32_t>(s + 1024) >> 11, -32767, 32767); }

}  // namespace

MixtureNetwork::MixtureNetwork(int references) {
  int next = references * kMixtureWeightsPerSet;
  for (int depth = 0; depth < 3; ++depth) {
    Layer& layer = layers_[depth];
    layer.inputs = kMixtureWidths[depth];
    layer.outputs = kMixtureWidths[depth + 1];
    for (int i = 0; i < layer.inputs * layer.outputs; ++i) {
      layer.weights.push_back(static_cast<float>(kTrainedMixtureWeights[next++]) / 1024);
      layer.fixed_weights.push_back(Fix(layer.weights.back()));
    }
    layer.energies.resize(layer.weights.size());
    layer.gradients.resize(layer.weights.size());
  }
}

MixtureNetwork::Fixed MixtureNetwork::Layer::Forward(const Fixed& a) const {
  Fixed b(outputs);
  for (int j = 0; j < outputs; ++j) {
    uint32_t sum = 0;
    for (int i = 0; i < inputs; ++i) sum += a[i] * fixed_weights[i * outputs + j];
    b[j] = Back(sum);
  }
  return b;
}

MixtureNetwork::Pass MixtureNetwork::Run(const Floats& inputs) const {
  Pass pass;
  for (const float x : inputs) pass.read[0].push_back(Fix(x));
  for (int depth = 0; depth < 2; ++depth) {
    for (const int32_t b : layers_[depth].Forward(pass.read[depth])) {
      pass.read[depth + 1].push_back(std::max(b, b >> 4));
    }
  }
  for (const int32_t b : layers_[2].Forward(pass.read[2])) {
    pass.outputs.push_back(static_cast<float>(b) / 2048);
  }
  return pass;
}

MixtureNetwork::Fixed MixtureNetwork::Layer::Backward(const Fixed& a, const Fixed& d) {
  Fixed before(inputs);
  for (int i = 0; i < inputs; ++i) {
    uint32_t sum = 0;
    for (int j = 0; j < outputs; ++j) {
      sum += d[j] * fixed_weights[i * outputs + j];
      gradients[i * outputs + j] += a[i] * d[j];
    }
    before[i] = Back(static_cast<int32_t>(sum) >> (a[i] < 0 ? 4 : 0));
  }
  return before;
}

void MixtureNetwork::AddSlopes(const Pass& pass, const Floats& slopes) {
  Fixed d;
  for (size_t j = 0; j < slopes.size(); ++j) {
    const float o = pass.outputs[j];
    d.push_back(Fix(Clamp(slopes[j] - (o - Clamp(o, -6.0F, 6.0F)) * 0.0625F, -4.0F, 4.0F)));
  }
  for (int depth = 2; depth >= 0; --depth) d = layers_[depth].Backward(pass.read[depth], d);
}

void MixtureNetwork::Layer::Update(float share, float rate) {
  for (size_t i = 0; i < weights.size(); ++i) {
    const auto gradient = static_cast<float>(static_cast<int32_t>(gradients[i]));
    energies[i] = energies[i] * (1 - share) + (gradient * gradient + 0x1p34F) * share;
    const auto g = std::bit_cast<float>(0x5F400000 - (std::bit_cast<int32_t>(energies[i]) >> 1));
    weights[i] = Clamp(weights[i] + gradient * rate * g, -8.0F, 8.0F);
    fixed_weights[i] = Fix(weights[i]);
    gradients[i] = 0;
  }
}

void MixtureNetwork::Update(int step) {
  const auto t = static_cast<float>(step);
  const float share = 1 / std::min(t + 1, 256.0F);
  const float rate = 4.5F / (4096 + t) * std::min((t + 1) / 32, 1.0F);
  for (int depth = 0; depth < 3; ++depth)
    layers_[depth].Update(share, depth == 2 ? rate / 2 : rate);
}

}  // namespace reference::wave
