// A small network that corrects the mean and the scale of 64 samples at a time, and goes on
// learning from what it codes. Sums run in a fixed order, so every target learns the same weights.
#pragma once

#include <array>
#include <span>

#include "libcodec/core/entropy/distribution.h"

namespace cosette::image::spatial {

constexpr int kBatch = 64;
// Two hidden layers of leaky rectifiers. There are no biases: one input is constant.
constexpr int kInputs = 48;
constexpr int kFirstLayer = 32;
constexpr int kSecondLayer = 16;
// The shift of the mean, in units (see kUnitFloor), and the change in the scale's binary logarithm.
constexpr int kOutputs = 2;

// Weights come layer by layer: [input][first], [first][second], [output][second].
constexpr int kSecondWeights = kInputs * kFirstLayer;
constexpr int kOutputWeights = kSecondWeights + kFirstLayer * kSecondLayer;
constexpr int kNetworkWeights = kOutputWeights + kOutputs * kSecondLayer;

// A sample's unit is its uncorrected scale plus this.
constexpr float kUnitFloor = 0.25F;

struct Batch {
  // Each within +-4.
  alignas(64) float inputs[kInputs][kBatch];
  // Before correction; the scale is 0 in idle lanes.
  alignas(64) float means[kBatch];
  alignas(64) float scales[kBatch];
  // For learning: the reach of the true value's cell, from the uncorrected mean.
  alignas(64) float low[kBatch];
  alignas(64) float high[kBatch];
};

// The fields are for the kernels.
struct Network {
  void Begin(std::span<const float, kNetworkWeights> start, float start_curvature);
  void Correct(const Batch& batch, float* means, float* scales);
  // Follows Correct on the same batch. Each weight moves by about `rate`.
  void Learn(const Batch& batch, float rate);
  entropy::Shape shape() const { return entropy::Shape(curvature); }

  alignas(64) std::array<float, kNetworkWeights> weights;
  // The running mean of each weight's squared gradient.
  alignas(64) std::array<float, kNetworkWeights> energies;
  alignas(64) float first[kBatch][kFirstLayer];
  alignas(64) float second[kBatch][kSecondLayer];
  alignas(64) float shifts[kBatch];
  alignas(64) float new_scales[kBatch];
  float curvature;
  int lessons;
};

}  // namespace cosette::image::spatial
