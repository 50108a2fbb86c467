// Lossy audio to a .cos file.
#pragma once

#include "libcodec/container/container.h"
#include "libcodec/options.h"

namespace cosette::audio {

Status EncodeLossy(AudioSource& source, const EncodeOptions& options, OutputStream& out);

// The coarseness (see profile.h) that a quality from 1 to 100 stands for.
float CoarsenessOf(int quality, Tune tune);

}  // namespace cosette::audio
