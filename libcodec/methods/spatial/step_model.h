// The distributions that a spatial tile's steps are coded with: the predictor's, or a network's
// correction of them.
#pragma once

#include "libcodec/methods/spatial/network_inputs.h"

namespace cosette::image::spatial {

class StepModel {
 public:
  // Unless `lesson_interval` is 0, a network corrects each channel, and learns from one step in so
  // many.
  void Begin(const wave::TileModel& model, int lesson_interval);

  // May change the step's means and scales.
  entropy::Shape Prepare(size_t turn, const wave::Channel& channel, wave::Step& step) {
    return lesson_interval_ == 0 ? shapes_[turn] : Correct(turn, channel, step);
  }
  // Once the step has its ranks.
  void Finish(size_t turn, const wave::Channel& channel, const wave::Step& step) {
    if (lesson_interval_ != 0 && step.number % lesson_interval_ == 0) Learn(turn, channel, step);
  }

 private:
  struct Correction {
    Batch batch;
    Network network;
    NetworkKernels kernels;
  };

  entropy::Shape Correct(size_t turn, const wave::Channel& channel, wave::Step& step);
  void Learn(size_t turn, const wave::Channel& channel, const wave::Step& step);

  std::vector<entropy::Shape> shapes_;
  int lesson_interval_ = 0;
  std::vector<Correction> corrections_;
};

}  // namespace cosette::image::spatial
