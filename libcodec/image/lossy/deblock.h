// Smooths the steps that quantisation leaves between blocks.
#pragma once

#include "libcodec/image/lossy/canvas.h"

namespace cosette::lossy {

// How many samples may change on each side of an edge.
constexpr int kDeblockReach = 8;

// Filters the left edges of the band's blocks, then their top edges.
void Deblock(Canvas& canvas);

}  // namespace cosette::lossy
