// Bounds on what a file may claim, checked before anything is allocated for it.
#pragma once

#include <cstdint>

namespace cosette {

struct Limits {
  uint64_t pixels = uint64_t{1} << 32;
  uint64_t side = uint64_t{1} << 20;             // an image's width or height
  uint64_t channels = 256;                       // of audio
  uint64_t metadata_bytes = uint64_t{64} << 20;  // before the samples, and again after them
};

}  // namespace cosette
