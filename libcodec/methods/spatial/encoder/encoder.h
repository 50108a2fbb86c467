// Writes Method::kSpatial.
#pragma once

#include "libcodec/core/entropy/lane_coder.h"
#include "libcodec/core/wave/wave_pass.h"
#include "libcodec/methods/spatial/step_model.h"

namespace cosette::image::spatial {

// Keeps scratch memory from tile to tile.
class SpatialEncoder final : wave::StepCoder {
 public:
  // `tile` has even levels. Only the gated predictor may have a `lesson_interval`: see StepModel.
  void Encode(const ConstTile& tile, const wave::TileLayout& layout, const wave::TileModel& model,
              int lesson_interval, Bytes& payload);

 private:
  void Code(size_t turn, const wave::Channel& channel, wave::Step& step) override;

  wave::WavePass pass_;
  entropy::LaneEncoder coder_;
  StepModel steps_;
};

}  // namespace cosette::image::spatial
