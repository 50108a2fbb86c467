// Least squares over the pixels around each lane's own: a filter that follows the local texture.
#pragma once

#include "libcodec/methods/learned_mixture/network.h"

namespace cosette::image::mixture {

constexpr int kLocalTerms = 10;

class LocalFit {
 public:
  struct Settings {
    // Steps from one solution to the next: 2 or 8.
    int interval;
    // What is left of a row's sums after an interval.
    float keep;
    float ridge;
    // The weight of each row against the next nearer.
    float fade;
  };

  void Begin(const Settings& settings);
  void Predict(const Row* terms, Row& prediction) const;
  // Each lane's terms and target count with the square of its `gain`.
  void Learn(const Row* terms, const Row& target, const Row& gain);

  // The fields are for the kernels.
  Settings settings{};
  int pending = 0;
  // The terms and then the target, each for all pending steps.
  AlignedBuffer<Row> samples;
  // The lower triangle of their products, summed along each row of pixels. kPad zeros part each
  // entry's lanes from the next one's.
  static constexpr int kPad = 16;
  AlignedBuffer<float> sums;
  AlignedBuffer<Row> weights;
};

}  // namespace cosette::image::mixture
