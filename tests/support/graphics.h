// Seeded pictures of the kinds that are not photographs, each with a known amount of information.
#pragma once

#include <functional>

#include "tests/support/pictures.h"

namespace cosette::test {

// The picture whose samples are sample(x, y, channel).
Image Painted(int width, int height, PixelFormat format,
              const std::function<int(int, int, int)>& sample);
int SampleAt(const Image& image, int x, int y, int channel);

// `texture` over and over.
Image Tiled(const Image& texture, int width, int height);
// Each sample of `grey` as one of an arbitrary set of colours.
Image InFalseColours(const Image& grey, PixelFormat format);
// A wave of grey through a screen of dots, at 1 bit.
Image Halftone(int width, int height);
// Lines of 16 ragged letters, drawn at random; each takes 14 x 20 pixels, and is 12 x 14.
Image Lettering(int width, int height, PixelFormat format);
// Every combination of `steps` levels of three channels, in raster order.
Image ColourTable(int steps, uint16_t max_value);
// A slope at 16 bits with 3 bits of noise, and if asked, round holes of 0.
Image DepthMap(int width, int height, bool holes);

}  // namespace cosette::test
