// Gives the ranks of a step to the lane coder, under its mixture.
#pragma once

#include "libcodec/core/entropy/lane_coder.h"
#include "libcodec/methods/learned_mixture/mixture.h"

namespace cosette::image::mixture {

void EncodeRanks(entropy::LaneEncoder& coder, const Anchors& anchors, const Mixture& mixture,
                 int32_t highest, const int32_t* ranks);

}  // namespace cosette::image::mixture
