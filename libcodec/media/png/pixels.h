// Between rows of pixels and a PNG file's IDAT chunks.
#pragma once

#include <memory>

#include "libcodec/media/formats.h"
#include "libcodec/media/png/layout.h"

namespace cosette {

class PngPixelReader {
 public:
  virtual ~PngPixelReader() = default;
  // After the last row, the input is at the start of a chunk.
  virtual Status ReadRows(std::span<uint8_t> rows) = 0;
};

class PngPixelWriter {
 public:
  virtual ~PngPixelWriter() = default;
  // The last row completes the chunks.
  virtual Status WriteRows(ByteView rows) = 0;
};

// Through libpng. `in` is at the first IDAT chunk. An interlaced image is held whole in memory.
std::unique_ptr<PngPixelReader> MakeLibpngReader(BufferedInput& in, const PngHeader& header,
                                                 const WarningHandler& warn);
std::unique_ptr<PngPixelWriter> MakeLibpngWriter(OutputStream& out, const PngHeader& header);

// Both return null for an image that needs libpng. The reader does so for damaged data too, having
// consumed nothing, and leaves the diagnosis to libpng.
std::unique_ptr<PngPixelReader> TryQuickReader(BufferedInput& in, const PngHeader& header);
std::unique_ptr<PngPixelWriter> TryQuickWriter(OutputStream& out, const PngHeader& header);

// Speed matters more than size: the .cos file is the one to keep.
constexpr int kZlibLevel = 2;

inline constexpr char kSurplusPixelData[] = "surplus data after the last pixel is not kept";

}  // namespace cosette
