// docs/format/learned-mixture.md: the mixture of four distributions, and its slopes.
#pragma once

#include "tests/reference/mixture_inputs.h"

namespace reference::wave {

class Mixture {
 public:
  Mixture(const MixtureInputs& inputs, const Floats& outputs, int top);

  // What the plane `E` is taken from.
  float Mean() const;
  int Below(int k) const;
  // The multiple of 2^raw that has the slot.
  int SymbolAt(int slot, int raw) const;
  // One for each of the network's outputs.
  Floats Slopes(const MixtureInputs& inputs, int value, int raw) const;

 private:
  struct Part {
    float weight = 0;
    float place = 0;
    float inv = 0;
  };

  int top_;
  std::array<Part, 4> parts_;
};

}  // namespace reference::wave
