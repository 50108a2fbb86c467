// Writes Method::kBilevel.
#pragma once

#include "libcodec/core/image/tile.h"
#include "libcodec/methods/bilevel/model.h"

namespace cosette::image::bilevel {

// `tile` has one channel with a max value of 1.
CodedTile Encode(const ConstTile& tile, Tables& tables);

}  // namespace cosette::image::bilevel
