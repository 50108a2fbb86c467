// Everything in a source file that is not samples.
#pragma once

#include "libcodec/base/bytes.h"

namespace cosette {

// Stored in .cos files: never renumber.
enum class FileFormat : uint8_t {
  kNone = 0,
  kPng = 1,
  kPnm = 2,
  kJpeg = 3,
  kWav = 4,
  kRf64 = 5,
  kW64 = 6,
  kAiff = 7,
  kFlac = 8,
  kOtherAudio = 9,
};

// Opaque to the codecs: only the reader and the writer of `format` know what the bytes mean. What
// follows the samples in the file is known only once they are read, and so travels separately.
struct Metadata {
  FileFormat format = FileFormat::kNone;
  Bytes leading;

  bool operator==(const Metadata&) const = default;
};

}  // namespace cosette
