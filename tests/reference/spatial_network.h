// docs/format/spatial.md: the network's layers, and how they learn.
#pragma once

#include <array>

#include "tests/reference/entropy.h"

namespace reference {

// One pixel's way through the network.
struct NetworkPass {
  Forecast Refined() const { return {mean + shift, refined_scale}; }

  float mean = 0;
  float unit = 0;
  Floats x, f, g;
  float shift = 0;
  float refined_scale = 0;
};

// A pass, and where its pixel turned out to lie, measured from the pass's mean.
struct Example {
  NetworkPass pass;
  float low;
  float high;
};

class Network {
 public:
  Network(int references, float curvature);

  NetworkPass Run(Floats inputs, Forecast forecast) const;
  // The examples are those of the lanes with a pixel, in order.
  void Learn(const std::vector<Example>& examples, int step);

  float curvature() const { return c_; }

 private:
  struct Layer {
    int inputs;
    int outputs;
    Floats weights;  // by input, then by output
    Floats energies;
    Floats gradients;

    Floats Forward(const Floats& in) const;
    // Adds to the gradients, and returns the slopes at the inputs.
    Floats Backward(const Floats& in, const Floats& slopes);
    void Update(float share, float rate);
  };

  std::array<Layer, 3> layers_;  // A, B, and O transposed
  float c_;
  int lessons_ = 0;
};

}  // namespace reference
