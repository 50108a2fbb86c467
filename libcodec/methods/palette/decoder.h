// Method::kPalette, for tiles of few colours: the colours, in the order that suits the tile, and an
// index for each pixel. Other methods code both.
#pragma once

#include "libcodec/core/image/tile_decoder.h"

namespace cosette::image {

constexpr int kLargestTilePalette = 1024;

inline PixelFormat IndexFormat(size_t colours) { return {1, static_cast<uint16_t>(colours - 1)}; }

MadeTileDecoder MakePaletteDecoder(const TileContext& context);

}  // namespace cosette::image
