// Access to the samples of a tile, whichever their width.
#pragma once

#include <algorithm>
#include <cstring>

#include "libcodec/image/tile.h"

namespace cosette::image {

template <typename Sample>
Sample LoadSample(const uint8_t* row, size_t index) {
  Sample sample;
  std::memcpy(&sample, row + index * sizeof(Sample), sizeof(Sample));
  return sample;
}

template <typename Sample>
void StoreSample(uint8_t* row, size_t index, Sample sample) {
  std::memcpy(row + index * sizeof(Sample), &sample, sizeof(Sample));
}

// Calls `body` with a value of the format's sample type.
template <typename Body>
auto WithSampleType(PixelFormat format, Body body) {
  return format.sample_bytes() == 1 ? body(uint8_t{}) : body(uint16_t{});
}

inline void AppendPixels(const ConstTile& tile, Bytes& out) {
  for (int y = 0; y < tile.height; ++y) ByteWriter(out).Raw({tile.row(y), tile.row_bytes()});
}

// For decoders that can produce any bit pattern.
inline Status CheckSamples(const ConstTile& tile) {
  if (tile.format.max_value == 255 || tile.format.max_value == 65535) return {};
  const bool within = WithSampleType(tile.format, [&]<typename Sample>(Sample) {
    Sample highest = 0;
    for (int y = 0; y < tile.height; ++y) {
      for (int i = 0; i < tile.width * tile.format.channels; ++i) {
        highest = std::max(highest, LoadSample<Sample>(tile.row(y), i));
      }
    }
    return highest <= tile.format.max_value;
  });
  return within ? Status() : Corrupt("a sample is above the image's maximum");
}

}  // namespace cosette::image
