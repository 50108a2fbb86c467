#include "tests/support/graphics.h"

#include "libcodec/core/samples.h"

namespace cosette::test {
namespace {

// The same arbitrary number for the same arguments.
int Scatter(int a, int b) {
  uint64_t hash =
      (static_cast<uint64_t>(a + 1) << 32 | static_cast<uint32_t>(b)) * 0x9E3779B97F4A7C15;
  hash = (hash ^ hash >> 29) * 0x2545F4914F6CDD1D;
  return static_cast<int>(hash >> 34);
}

int Zigzag(int at, int period) { return std::abs(at % (2 * period) - period); }

}  // namespace

Image Painted(int width, int height, PixelFormat format,
              const std::function<int(int, int, int)>& sample) {
  Image image{
      {static_cast<uint32_t>(width), static_cast<uint32_t>(height), format, {}, {}}, {}, {}};
  image.pixels.resize(image.info.row_bytes() * height);
  uint8_t* pixel = image.pixels.data();
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x, pixel += format.pixel_bytes()) {
      for (int c = 0; c < format.channels; ++c)
        SetSample(pixel, c, format, static_cast<uint16_t>(sample(x, y, c)));
    }
  }
  return image;
}

int SampleAt(const Image& image, int x, int y, int channel) {
  const PixelFormat format = image.info.format;
  return GetSample(&image.pixels[y * image.info.row_bytes() + x * format.pixel_bytes()], channel,
                   format);
}

Image Tiled(const Image& texture, int width, int height) {
  const ImageInfo& info = texture.info;
  return Painted(width, height, info.format, [&](int x, int y, int c) {
    return SampleAt(texture, x % static_cast<int>(info.width), y % static_cast<int>(info.height),
                    c);
  });
}

Image InFalseColours(const Image& grey, PixelFormat format) {
  return Painted(static_cast<int>(grey.info.width), static_cast<int>(grey.info.height), format,
                 [&](int x, int y, int c) {
                   return Scatter(SampleAt(grey, x, y, 0), c) % (format.max_value + 1);
                 });
}

Image Halftone(int width, int height) {
  return Painted(width, height, {1, 1}, [](int x, int y, int) {
    const int grey = Zigzag(x + Zigzag(y, 37), 83) + Zigzag(y + x / 3, 61);
    return grey > Scatter(x % 11, y % 11) % 144 ? 1 : 0;
  });
}

Image Lettering(int width, int height, PixelFormat format) {
  return Painted(width, height, format, [&](int x, int y, int c) {
    const int letter = Scatter(x / 14, y / 20) % 16;
    const int column = x % 14;
    const int row = y % 20;
    // Bars in every other row and a stem keep each letter in one piece.
    const bool ink = column < 12 && row < 14 &&
                     (column == 0 || row % 2 == 0 || Scatter(letter, 16 * row + column) % 2 == 0);
    return ink ? format.max_value / (c + 2) : format.max_value;
  });
}

Image ColourTable(int steps, uint16_t max_value) {
  return Painted(steps * 8, steps * steps / 8, {3, max_value}, [&](int x, int y, int c) {
    const int index = y * steps * 8 + x;
    return index / (c == 0 ? 1 : c == 1 ? steps : steps * steps) % steps * max_value / (steps - 1);
  });
}

Image DepthMap(int width, int height, bool holes) {
  return Painted(width, height, {1, 65535}, [&](int x, int y, int) {
    const int across = x % 24 - 12;
    const int down = y % 24 - 12;
    const bool hole = holes && across * across + down * down < Scatter(x / 24, y / 24) % 70;
    return hole ? 0 : 9000 + 3 * x + 5 * y + Scatter(x, y) % 8;
  });
}

}  // namespace cosette::test
