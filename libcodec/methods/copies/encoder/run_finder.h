// Finds short runs within rows that repeat, as the differences of a grain do if it was drawn from a
// small table of random numbers.
#pragma once

#include "libcodec/core/image/tile.h"
#include "libcodec/methods/copies/copy.h"

namespace cosette::image::copies {

// Whether the differences along a few rows of `tile` have many such runs.
bool HasRecycledGrain(const ConstTile& tile);

// Copies that are one row high, from within the tile.
Copies FindRuns(const ConstTile& tile);

}  // namespace cosette::image::copies
