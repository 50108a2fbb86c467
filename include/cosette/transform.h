// The public interface of Cosette's transform library: long real transforms here, and the 8x8
// integer and pruned ones in BlockTransform. Results have the same bits on every CPU.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "libtransform/block_transform.h"
#include "libtransform/direction.h"
#include "libtransform/status.h"

namespace cosette::transform {

// Transforms each run of `size` values in place, orthonormally and in O(N log N). `kind` is "dct1"
// to "dct8", "dst1" to "dst8", or "wht". Tables are made on each call, so pass many runs at once.
Status Transform(std::string_view kind, size_t size, std::span<float> values,
                 Direction direction = Direction::kForward);
Status Transform(std::string_view kind, size_t size, std::span<double> values,
                 Direction direction = Direction::kForward);

// The names in the catalogue. BlockTransform::Create takes those that have an 8-point form.
std::vector<std::string_view> TransformNames();

}  // namespace cosette::transform
