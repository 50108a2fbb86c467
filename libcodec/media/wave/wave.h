// Uncompressed samples in WAV, RF64, W64 and AIFF files, which come back byte for byte.
#pragma once

#include <memory>

#include "libcodec/media/formats.h"
#include "libcodec/media/wave/framing.h"

namespace cosette {

// The leading metadata is a byte of layout flags and every byte before the samples, or empty if the
// writer would make up those very bytes. The trailing metadata is every byte after the last frame.
Result<std::unique_ptr<AudioSource>> OpenWave(BufferedInput& in, FileFormat format,
                                              const Framing& framing, const ReadOptions& options);

// Whether such leading metadata says more than how the samples are stored.
bool HasExtraChunks(const Metadata& metadata);

// Metadata must be from `format`, with the same frames, or empty.
std::unique_ptr<AudioSink> MakeWaveWriter(OutputStream& out, FileFormat format);

}  // namespace cosette
