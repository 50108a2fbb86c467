// One segment of lossless audio. Coders keep their memory from segment to segment.
#pragma once

#include "libcodec/container/container.h"
#include "libcodec/options.h"

namespace cosette::audio {

class LosslessEncoder {
 public:
  Status Encode(std::span<const int32_t> words, const AudioInfo& info, const EncodeOptions& options,
                Segment& segment);
};

class LosslessDecoder {
 public:
  // `body` is the payload after its frame count.
  Status Decode(Method method, ByteView body, const AudioInfo& info, size_t frames,
                std::vector<int32_t>& words);
};

}  // namespace cosette::audio
