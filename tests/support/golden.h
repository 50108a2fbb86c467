// The files of testdata/golden, and the hashes of what they decode to.
#pragma once

#include <string>
#include <vector>

#include "libcodec/media/media_io.h"

namespace cosette::test {

struct GoldenHashes {
  // XXH3 of all samples, interleaved and little-endian.
  uint64_t samples = 0;
  // XXH3 of the header's fields and the metadata.
  uint64_t description = 0;

  static GoldenHashes Of(const Media& media);
};

struct GoldenFile {
  std::string name;
  Bytes bytes;
  GoldenHashes hashes;
};

// Those that hashes.txt lists. One that cannot be read has no bytes.
std::vector<GoldenFile> GoldenFiles();

}  // namespace cosette::test
