// Method::kDifferences, for ramps, colour tables, and textures laid over them. Each sample gives
// way to its difference from an earlier one, and another method codes the tile of those, which is
// flat or repeats itself.
#pragma once

#include "libcodec/core/image/tile_decoder.h"

namespace cosette::image {

MadeTileDecoder MakeDifferenceDecoder(const TileContext& context);

}  // namespace cosette::image
