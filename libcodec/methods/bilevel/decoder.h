// Method::kBilevel, for scans, line art, halftones and dither. Each pixel is one decision, by a mix
// of what has followed the same surroundings, taken at several sizes.
#pragma once

#include "libcodec/core/image/tile_decoder.h"

namespace cosette::image {

MadeTileDecoder MakeBilevelDecoder(const TileContext& context);

}  // namespace cosette::image
