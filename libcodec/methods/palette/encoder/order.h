// Orders a tile's colours so that pixels which touch have indices that lie close together.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace cosette::image::palette {

// Red, green, blue and alpha.
using Shade = std::array<int, 4>;
// The labels of the colours, from first to last.
using Order = std::vector<uint16_t>;

Order Inverse(const Order& order);

// `labels` has one for each pixel, in rows of `width`. `shades` says how each label looks, and
// `values` what it is stored as.
Order ChooseOrder(std::span<const uint16_t> labels, size_t width, std::span<const Shade> shades,
                  std::span<const uint64_t> values);

}  // namespace cosette::image::palette
