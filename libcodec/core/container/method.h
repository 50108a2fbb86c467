// How a segment is coded. Stored in .cos files: ids are added, never changed. Each has a row
// in decode/methods.cc.
#pragma once

#include <cstdint>

namespace cosette {

enum class Method : uint8_t {
  // Lossless image tiles: 1 to 15.
  kStoredPixels = 1,
  kSpatial = 2,
  kMatches = 3,
  kBlocks = 4,  // lossy too
  kIntegerTaps = 5,
  kBilevel = 6,
  kPalette = 7,
  kDifferences = 8,
  kCopies = 9,
  kCutout = 10,
  kLearnedMixture = 11,

  // Lossy image tiles: 16 to 31.
  kPredictedBlocks = 16,

  // Runs of audio: 32 to 47.
  kStoredSamples = 32,
  kLattice = 33,
  kIntegerMdct = 34,
  kQuantizedMdct = 35,

  // Pieces of a source file: 48 to 63.
  kPackedBytes = 48,
  kJpegMarkers = 49,
  kCoefficientPlanes = 50,
  kCompandedBytes = 51,
};

}  // namespace cosette
