// Reads JPEG files through libjpeg-turbo.
#pragma once

#include <memory>

#include "libcodec/media/formats.h"
#include "libcodec/media/image.h"

namespace cosette {

// The profile, Exif, XMP, comments and pixel density become the PNG chunks that hold such things.
// The pixels are as stored: an Exif orientation is kept, not applied.
Result<std::unique_ptr<ImageSource>> OpenJpeg(BufferedInput& in, const ReadOptions& options);

}  // namespace cosette
