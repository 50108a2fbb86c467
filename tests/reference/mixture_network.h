// docs/format/learned-mixture.md: the network's layers, and how they learn.
#pragma once

#include <array>

#include "tests/reference/format.h"

namespace reference::wave {

class MixtureNetwork {
 public:
  using Fixed = std::vector<int32_t>;

  // One pixel's way through the layers.
  struct Pass {
    std::array<Fixed, 3> read;  // each layer's `a`
    Floats outputs;
  };

  explicit MixtureNetwork(int references);

  Pass Run(const Floats& inputs) const;
  // Adds one lane to the gradients.
  void AddSlopes(const Pass& pass, const Floats& slopes);
  // Moves the weights by the gradients, after each step.
  void Update(int step);

 private:
  struct Layer {
    int inputs = 0;
    int outputs = 0;
    Floats weights;  // by input, then by output
    Fixed fixed_weights;
    Floats energies;
    std::vector<uint32_t> gradients;

    Fixed Forward(const Fixed& a) const;
    // Adds to the gradients, and returns the slopes of the layer before.
    Fixed Backward(const Fixed& a, const Fixed& d);
    void Update(float share, float rate);
  };

  std::array<Layer, 3> layers_;
};

}  // namespace reference::wave
