// Runs a pair of 1-D graphs over groups of blocks, laid out as BlockTransform describes.
#pragma once

#include <cstddef>

#include "cosette/transform.h"
#include "libtransform/block/block_graphs.h"

namespace cosette::transform {

// `data` holds int32_t for Use::kLossless and float for Use::kLossy.
void TransformBlocks(const BlockGraphs& graphs, Direction direction, void* data, size_t groups);

// The orthonormal DCT-II of blocks that are each 64 consecutive values. It may work in place.
void Dct8x8(Direction direction, const float* input, float* output, size_t blocks);

}  // namespace cosette::transform
