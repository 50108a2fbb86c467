// Access to the samples of a tile, whichever their width.
#pragma once

#include <algorithm>
#include <cstring>

#include "libcodec/core/image/tile.h"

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

// A tile of the same size and depth with one channel, in `storage`.
inline Tile OneChannelTile(const ConstTile& like, Bytes& storage) {
  Tile tile{nullptr,
            like.width * like.format.sample_bytes(),
            like.width,
            like.height,
            {1, like.format.max_value}};
  storage.resize(tile.stride * tile.height);
  tile.pixels = storage.data();
  return tile;
}

// With a `scale` above 1, each sample of `to` is the rounded mean of a square of that side.
inline void CopyChannel(const ConstTile& from, int from_channel, const Tile& to, int to_channel,
                        int scale = 1) {
  WithSampleType(from.format, [&]<typename Sample>(Sample) {
    for (int y = 0; y < to.height; ++y) {
      const int bottom = std::min((y + 1) * scale, from.height);
      for (int x = 0; x < to.width; ++x) {
        const int right = std::min((x + 1) * scale, from.width);
        int sum = 0;
        for (int row = y * scale; row < bottom; ++row) {
          for (int column = x * scale; column < right; ++column) {
            sum += LoadSample<Sample>(from.row(row), column * from.format.channels + from_channel);
          }
        }
        const int count = (bottom - y * scale) * (right - x * scale);
        StoreSample(to.row(y), x * to.format.channels + to_channel,
                    static_cast<Sample>(count == 1 ? sum : (sum + count / 2) / count));
      }
    }
  });
}

// What stands for pixels that are lost. A palette may have no grey, and any index that it lacks
// would be an error.
inline void FillWithGrey(const Tile& tile, bool has_palette) {
  const uint16_t grey = has_palette ? 0 : tile.format.max_value / 2;
  for (int y = 0; y < tile.height; ++y) {
    for (size_t i = 0; i < tile.row_bytes(); i += tile.format.sample_bytes()) {
      std::memcpy(tile.row(y) + i, &grey, tile.format.sample_bytes());
    }
  }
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
