// Audio to .cos and back, a run of frames at a time.
#pragma once

#include "libcodec/container/container.h"
#include "libcodec/options.h"

namespace cosette {

Status EncodeAudio(AudioSource& source, const EncodeOptions& options, OutputStream& out);

// `reader` has read the header of an audio file.
Status DecodeAudio(ContainerReader& reader, const DecodeOptions& options, AudioSink& sink);

}  // namespace cosette
