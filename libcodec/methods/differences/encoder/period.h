// Finds the period of a grain that repeats, but not exactly, because it lies over a gradient.
#pragma once

#include <optional>

#include "libcodec/core/image/tile.h"
#include "libcodec/methods/differences/distances.h"

namespace cosette::image::differences {

// Looks at a few short runs of pixels only.
std::optional<Distances> FindPeriod(const ConstTile& tile);

}  // namespace cosette::image::differences
