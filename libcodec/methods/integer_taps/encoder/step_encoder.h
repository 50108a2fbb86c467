// Gives a step's ranks to the lane coder, as LaneEncoder::Encode would.
#pragma once

#include "libcodec/core/entropy/lane_coder.h"
#include "libcodec/methods/integer_taps/planes.h"

namespace cosette::image::taps {

using StepEncoder = void (*)(entropy::LaneEncoder& coder, const Step& step);
StepEncoder SelectStepEncoder();

}  // namespace cosette::image::taps
