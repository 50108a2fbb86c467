// Near-lossless coding: colours are rounded to evenly spaced levels, and those coded exactly.
//
// The lossless methods code a sample as its rank among the levels in use, so this needs no method
// of its own. Flat areas and repeats stay so, and coding the result again changes nothing.
#pragma once

#include "libcodec/core/image/image.h"

namespace cosette {

class BoundedRounding {
 public:
  BoundedRounding(PixelFormat format, int max_error);
  // Leaves alpha alone.
  void Apply(std::span<uint8_t> rows) const;

 private:
  PixelFormat format_;
  std::vector<uint16_t> levels_;
};

// An error if a colour of `changed` is over `max_error` from that of `original`, or alpha differs.
Status CheckErrorBound(ByteView original, ByteView changed, PixelFormat format, int max_error);

}  // namespace cosette
