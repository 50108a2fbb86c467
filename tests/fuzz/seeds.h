// Small valid files for the fuzz targets to start from.
#pragma once

#include "libcodec/base/bytes.h"

namespace cosette::fuzz {

// Aborts, naming `what`, unless it holds.
void Expect(bool condition, const char* what);

std::vector<Bytes> PnmFiles();
std::vector<Bytes> PngFiles();
std::vector<Bytes> WaveFiles();
std::vector<Bytes> FlacFiles();
// Between them they use every coding method.
std::vector<Bytes> ImageCosFiles();
std::vector<Bytes> AudioCosFiles();

}  // namespace cosette::fuzz
