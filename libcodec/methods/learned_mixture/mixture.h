// The distribution of a step's pixels: a mixture, whose parts the network's outputs describe.
#pragma once

#include "libcodec/core/entropy/distribution.h"
#include "libcodec/methods/learned_mixture/network.h"

namespace cosette::image::mixture {

constexpr int kParts = 4;

// The network also chooses the weights of a filter over its first inputs, which moves the first two
// parts.
constexpr int kFilterTaps = kOutputs - 3 * kParts;

// What the outputs are relative to.
struct Anchors {
  // The first two parts start from the same place. The others start from the pixels to the west
  // and to the north, moved as the latest reference moves.
  std::array<Row, kParts - 1> places;
  // 0 in idle lanes.
  Row scale;
};
// A pixel's unit is its anchors' scale plus this.
constexpr float kUnitFloor = 0.25F;

struct Mixture {
  std::array<Row, kParts> weights;
  std::array<Row, kParts> means;
  std::array<Row, kParts> inverse_scales;
};

// The reach of each true value's cell. It is that of a symbol, where low bits go raw.
struct Cells {
  Row low;
  Row high;
};

// Also gives the mean of the whole.
void MakeMixture(const Anchors& anchors, const Row* inputs, const Row* outputs, Mixture& mixture,
                 float* means);
void FindCells(const Anchors& anchors, const int32_t* ranks, float highest, Cells& cells);
// Of the log-likelihood, by each output. Also gives the probabilities.
void FindSlopes(const Anchors& anchors, const Row* inputs, const Row* outputs,
                const Mixture& mixture, const Cells& cells, Row* slopes, Row& probabilities);

}  // namespace cosette::image::mixture
