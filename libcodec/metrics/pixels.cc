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
    const auto& entry = palette[std::min<size_t>(SampleAt(image, first), palette.size() - 1)];
    return {entry[0], entry[1], entry[2], entry[3]};
  }
  const size_t step = format.colour_channels() == 3 ? 1 : 0;
  return {SampleAt(image, first), SampleAt(image, first + step), SampleAt(image, first + 2 * step),
          format.has_alpha() ? SampleAt(image, first + format.channels - 1) : format.max_value};
}

PixelFormat ShownFormat(const ImageInfo& info) {
  if (info.palette.empty()) return info.format;
  const bool opaque =
      std::ranges::all_of(info.palette, [](const auto& entry) { return entry[3] == UINT8_MAX; });
  return {opaque ? 3 : 4, UINT8_MAX};
}

Image ConvertPixels(const Image& image, const PixelFormat& format) {
  Image converted{{image.info.width, image.info.height, format, {}, {}}, {}, {}};
  const size_t pixels = size_t{image.info.width} * image.info.height;
  converted.pixels.resize(pixels * format.pixel_bytes());
  const uint32_t old_max = ShownFormat(image.info).max_value;
  uint8_t* out = converted.pixels.data();
  for (size_t pixel = 0; pixel < pixels; ++pixel) {
    Rgba colour = ColourAt(image, pixel);
    if (format.channels == 2) colour[1] = colour[3];
    for (int channel = 0; channel < format.channels; ++channel, out += format.sample_bytes()) {
      const auto sample =
          static_cast<uint16_t>((colour[channel] * format.max_value + old_max / 2) / old_max);
      if (format.sample_bytes() == 1) {
        *out = static_cast<uint8_t>(sample);
      } else {
        std::memcpy(out, &sample, sizeof(sample));
      }
    }
  }
  return converted;
}

}  // namespace cosette
