// Decodes the ranks of a tick. Each channel has a stream of its own, so that their long chains of
// operations can overlap. The result is that of LaneDecoder::Decode on each, within the bounds.
#pragma once

#include "libcodec/core/entropy/lane_coder.h"
#include "libcodec/methods/integer_taps/planes.h"

namespace cosette::image::taps {

using TickDecoder = void (*)(entropy::LaneDecoder* coders, Step* steps, int count);
TickDecoder SelectTickDecoder();

}  // namespace cosette::image::taps
