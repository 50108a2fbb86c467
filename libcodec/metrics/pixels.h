// Images as the colours they show, whatever way those are stored.
#pragma once

#include "libcodec/media/image.h"

namespace cosette {

// The format of `info` with its palette, if it has one, looked up.
PixelFormat ShownFormat(const ImageInfo& info);

using Rgba = std::array<uint32_t, 4>;

// Pixel number `pixel` in reading order, on the scale of the shown format.
Rgba ColourAt(const Image& image, size_t pixel);

// `image` without palette or metadata, in `format`. Grey is repeated into RGB, missing alpha is
// opaque, surplus alpha is dropped and samples are rescaled. RGB cannot become grey.
Image ConvertPixels(const Image& image, const PixelFormat& format);

}  // namespace cosette
