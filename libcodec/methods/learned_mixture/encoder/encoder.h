// Writes Method::kLearnedMixture.
#pragma once

#include "libcodec/core/entropy/lane_coder.h"
#include "libcodec/core/wave/wave_pass.h"
#include "libcodec/methods/learned_mixture/learner.h"

namespace cosette::image::mixture {

// Keeps scratch memory from tile to tile.
class MixtureEncoder final : wave::StepCoder {
 public:
  // `tile` has even levels, and `model` the wide predictor.
  void Encode(const ConstTile& tile, const wave::TileLayout& layout, const wave::TileModel& model,
              Bytes& payload);

 private:
  void Code(size_t turn, const wave::Channel& channel, wave::Step& step) override;

  wave::WavePass pass_;
  entropy::LaneEncoder coder_;
  std::vector<Learner> learners_;
};

}  // namespace cosette::image::mixture
