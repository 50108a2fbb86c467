// The audio that only other libraries read: MP3, Ogg, CAF, AU, u-law, A-law, ADPCM and more.
#pragma once

#include "libcodec/media/media_io.h"
#include "libcodec/media/wave/framing.h"

namespace cosette {

// Holds the whole input in memory, since libsndfile must seek. Keeps no metadata, and says so.
// Lossy codings are decoded to 16 bits. `framing` is that of a WAV or AIFF file.
Result<MediaSource> OpenOtherAudio(BufferedInput& in, const std::optional<Framing>& framing,
                                   const ReadOptions& options);

}  // namespace cosette
