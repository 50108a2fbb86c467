// docs/format/audio.md: the spectrum model.
#pragma once

#include "tests/reference/audio/arithmetic.h"
#include "tests/reference/entropy.h"

namespace reference::audio {

enum class NetworkName { kSmall, kLarge, kLossy };

// An array that reads as 0 outside.
struct Bins {
  float operator[](int k) const { return k >= 0 && k < std::ssize(values) ? values[k] : 0; }

  Floats values;
};

// P, A, X, E and U.
struct History {
  Bins previous, average, cross, energy, log_steps;
};

// One channel of one block.
struct Spectrum {
  Integers q;
  Floats v;
};

class SpectrumModel {
 public:
  SpectrumModel(NetworkName network, int channels) : network_(network), histories_(channels) {}

  void BeginBlock(int size);
  // For each channel in turn. `u` has the block's size.
  Spectrum DecodeChannel(LaneDecoder& coder, int channel, int count, const Floats& u);

 private:
  NetworkName network_;
  std::vector<History> histories_;
  int blocks_ = 0;
  int size_ = 0;
  int size_before_ = 0;
  Bins values_before_;
};

}  // namespace reference::audio
