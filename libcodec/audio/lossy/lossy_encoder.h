// Lossy audio to a .cos file.
#pragma once

#include "libcodec/container/container.h"
#include "libcodec/options.h"

namespace cosette::audio {

Status EncodeLossy(AudioSource& source, const EncodeOptions& options, OutputStream& out);

// The coarseness (see profile.h) that the quality stands for; without one, that of the best.
float CoarsenessOf(const EncodeOptions& options);

}  // namespace cosette::audio
