// Writes Method::kDifferences.
#pragma once

#include "libcodec/core/image/tile.h"
#include "libcodec/methods/differences/distances.h"

namespace cosette::image::differences {

// The tile to be nested, in `storage`.
Tile TakeDifferences(const ConstTile& tile, Distances distances, Bytes& storage);

CodedTile Write(Distances distances, const CodedTile& nested);

}  // namespace cosette::image::differences
