// Method::kCutout, for depth maps and the like, where one value far from the rest marks the pixels
// that have no data. A mask says where those are, and so the rest can be smooth.
#pragma once

#include "libcodec/core/image/tile_decoder.h"

namespace cosette::image {

MadeTileDecoder MakeCutoutDecoder(const TileContext& context);

}  // namespace cosette::image
