#include "libcodec/metrics/pixels.h"

#include <algorithm>

namespace cosette {
namespace {

uint32_t SampleAt(const Image& image, size_t index) {
  if (image.info.format.sample_bytes() == 1) return image.pixels[index];
  uint16_t sample = 0;
  std::memcpy(&sample, &image.pixels[2 * index], sizeof(sample));
  return sample;
}

}  // namespace

Rgba ColourAt(const Image& image, size_t pixel) {
  const PixelFormat& format = image.info.format;
  const size_t first = pixel * format.channels;
  if (const auto& palette = image.info.palette; !palette.empty()) {
    const auto& entry = palette[SampleAt(image, first)];
    return {entry[0], entry[1], entry[2], entry[3]};
  }
  const size_t step = format.colour_channels() == 3 ? 1 : 0;
  return {SampleAt(image, first), SampleAt(image, first + step), SampleAt(image, first + 2 * step),
          format.has_alpha() ? SampleAt(image, first + format.channels - 1) : format.max_value};
}

}  // namespace cosette
