// docs/format/transforms.md, for the five transforms that it writes out.
#pragma once

#include <array>
#include <string_view>

#include "tests/reference/format.h"

namespace reference {

enum class Transform { kDct, kBinDctC, kBinDctL, kBinDctS, kIntDct };

// 8x8, in raster order.
using IntegerBlock = std::array<int32_t, 64>;
using FloatBlock = std::array<float, 64>;

Transform FindTransform(std::string_view name);

// These two are not for `dct`.
IntegerBlock LosslessInverse(Transform transform, IntegerBlock block);
double LosslessScale(Transform transform, int k);

FloatBlock LossyInverse(Transform transform, FloatBlock block);
FloatBlock ForwardDct(FloatBlock block);

}  // namespace reference
