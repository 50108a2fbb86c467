// Writes Method::kIntegerTaps.
#pragma once

#include "libcodec/core/entropy/lane_coder.h"
#include "libcodec/methods/integer_taps/pass.h"

namespace cosette::image::taps {

// Keeps scratch memory from tile to tile.
class TapEncoder {
 public:
  // `tile` has even levels, and `layout` the narrow range.
  void Encode(const ConstTile& tile, const wave::TileLayout& layout, const TileModel& model,
              Bytes& payload);

 private:
  Pass pass_;
  std::array<entropy::LaneEncoder, kMaxChannels> coders_;
  Bytes stream_;
};

}  // namespace cosette::image::taps
