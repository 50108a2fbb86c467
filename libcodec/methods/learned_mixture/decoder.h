// Method::kLearnedMixture: each sample is coded under a mixture of four distributions, which a
// network describes from its neighbours and goes on learning while it codes.
#pragma once

#include "libcodec/core/image/tile_decoder.h"

namespace cosette::image {

MadeTileDecoder MakeMixtureDecoder(const TileContext& context);

}  // namespace cosette::image
