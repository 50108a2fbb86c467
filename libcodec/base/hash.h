// The one hash function of the format: XXH3 with 64 bits of output.
#pragma once

#include "libcodec/base/bytes.h"

namespace cosette {

uint64_t Hash(ByteView bytes, uint64_t seed = 0);

}  // namespace cosette
