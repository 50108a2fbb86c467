#include "libcodec/base/hash.h"

// Compiled in, since each shared library adds to the start-up time.
#define XXH_INLINE_ALL
#include <xxhash.h>

namespace cosette {

uint64_t Hash(ByteView bytes, uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace cosette
