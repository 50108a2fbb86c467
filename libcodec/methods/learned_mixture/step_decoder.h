// Decodes the ranks of a step under its mixture.
#pragma once

#include "libcodec/core/entropy/lane_coder.h"
#include "libcodec/methods/learned_mixture/mixture.h"

namespace cosette::image::mixture {

// A damaged stream may give ranks out of range.
void DecodeRanks(entropy::LaneDecoder& coder, const Anchors& anchors, const Mixture& mixture,
                 int32_t highest, int32_t* ranks);

}  // namespace cosette::image::mixture
