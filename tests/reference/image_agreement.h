// What the tests of the image methods share.
#pragma once

#include <cstring>

#include "cosette/codec.h"
#include "tests/reference/format.h"
#include "tests/support/check.h"

namespace cosette::test {

inline std::vector<int> SamplesOf(const Image& image) {
  if (image.info.format.sample_bytes() == 1) return {image.pixels.begin(), image.pixels.end()};
  std::vector<uint16_t> samples(image.pixels.size() / 2);
  std::memcpy(samples.data(), image.pixels.data(), image.pixels.size());
  return {samples.begin(), samples.end()};
}

inline void RequireSameImage(const Bytes& file) {
  reference::Raster decoded(0, 0, 0, 0);
  REQUIRE_NOTHROW(decoded = reference::DecodeImage(reference::ReadFile(file)));
  const Image expected = std::get<Image>(ValueOf(Decompress(file)));
  REQUIRE(decoded.width == expected.info.width);
  REQUIRE(decoded.max_value == expected.info.format.max_value);
  REQUIRE((decoded.samples == SamplesOf(expected)));
}

}  // namespace cosette::test
