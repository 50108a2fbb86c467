// Method::kIntegerTaps: spatial coding in lanes of 16 bits, for tiles of up to 256 levels. Each
// channel has a stream of its own.
#pragma once

#include "libcodec/core/image/tile_decoder.h"

namespace cosette::image {

MadeTileDecoder MakeIntegerTapDecoder(const TileContext& context);

}  // namespace cosette::image
