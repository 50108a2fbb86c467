// The audio that only libsndfile reads: MP3, Ogg, CAF, AU, u-law, A-law, ADPCM and more.
#pragma once

#include "libcodec/media/media_io.h"

namespace cosette {

// Holds the whole input in memory, since libsndfile must seek. Keeps no metadata, and says so.
// Lossy codings are decoded to 16 bits. The file must have at least `declared_bytes`.
Result<MediaSource> OpenOtherAudio(BufferedInput& in, uint64_t declared_bytes,
                                   const ReadOptions& options);

}  // namespace cosette
