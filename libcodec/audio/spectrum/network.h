// The small networks that predict a coefficient's scale from its surroundings.
#pragma once

#include <span>

namespace cosette::audio {

// The inputs, in order. A magnitude is given as its log2 over a blend of several, the base.
enum Feature {
  // The same through a run, so the first layer takes them in once a block.
  kBlockSize,
  kSizeChange,
  kHasReference,
  kRunFrequency,

  kPlaceInRun,
  kFirstRunningFeature = kPlaceInRun,
  // The block before, in this channel.
  kPreviousHere,
  kPreviousBeside,
  kPreviousAhead,
  kPreviousBehind,
  // The running average of earlier blocks.
  kAverageHere,
  kAverageBeside,
  kAverageBehind,
  // The channel that was coded last.
  kOtherHere,
  kOtherBeside,
  kOtherAhead,
  kOtherBehind,
  kOtherAverage,
  // This run.
  kLast,
  kLastButOne,
  kRecent,
  kBehind,
  kMean,
  kBaseOverStep,
  kLosslessFeatures,

  kStepOverPrevious = kLosslessFeatures,
  kStepOverOther,
  kStepOverRecent,
  kOddQuantizer,
  kLossyFeatures,
};

// Two rectified layers, then one output: log2 of the scale over the base.
struct Network {
  static constexpr int kWidthGranule = 8;
  static constexpr int kWidest = 64;

  int inputs;
  int first_width;
  int second_width;
  // Of the coding distribution.
  float curvature;
  // For each layer, its biases and then the weights from each of its inputs in turn.
  std::span<const float> weights;
};

// Each is defined in a file that tools/train_audio_networks.cc writes.
extern const Network kSmallLosslessNetwork;
extern const Network kLargeLosslessNetwork;
extern const Network kLossyNetwork;

}  // namespace cosette::audio
