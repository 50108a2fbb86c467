// A slow decoder that follows docs/format.md and the pages below it, a file for each, and shares no
// code with the libraries. Short names are the documents' own. This file is the overview's.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "tests/reference/container.h"

namespace reference {

enum Method {
  kStored = 1,
  kSpatial = 2,
  kMatches = 3,
  kBlocks = 4,
  kIntegerTaps = 5,
  kBilevel = 6,
  kPalette = 7,
  kDifferences = 8,
  kCopies = 9,
  kCutout = 10,
  kLearnedMixture = 11,
  kPredictedBlocks = 16
};

template <typename Number>
Number Clamp(Number x, Number a, Number b) {
  return x > a ? (x < b ? x : b) : a;
}
inline float Near(float x) { return (x + 12582912.0F) - 12582912.0F; }
inline float Lg(float x) {
  return static_cast<float>(std::bit_cast<int32_t>(x) - 0x3F800000) / 0x1p23F;
}
inline float Ex(float x) {
  return std::bit_cast<float>(static_cast<int32_t>(x * 0x1p23F) + 0x3F800000);
}
inline int Width(uint32_t n) { return static_cast<int>(std::bit_width(n)); }
inline int CeilDivide(int a, int b) { return (a - 1) / b + 1; }

using Floats = std::vector<float>;

float Sum2(float start, const Floats& terms);
// Each term times the weight in its place, counted from `first`.
Floats Weighted(Floats terms, const Floats& weights, size_t first = 0);
Floats ReadWeights(Reader& in, int count, float step);

// An image or one of its tiles.
struct Raster {
  Raster(int columns, int rows, int channel_count, int most)
      : width(columns),
        height(rows),
        channels(channel_count),
        max_value(most),
        samples(static_cast<size_t>(columns) * rows * channel_count) {}

  int& At(int x, int y, int channel) {
    return samples[(static_cast<size_t>(y) * width + x) * channels + channel];
  }
  int SampleBytes() const { return max_value > 255 ? 2 : 1; }
  // Green, red, blue, alpha; or grey, alpha.
  int ChannelInTurn(int turn) const { return channels >= 3 && turn < 2 ? 1 - turn : turn; }
  bool IsRedOrBlue(int channel) const { return channels >= 3 && (channel == 0 || channel == 2); }
  bool IsAlpha(int channel) const { return channels % 2 == 0 && channel == channels - 1; }

  int width;
  int height;
  int channels;
  int max_value;
  std::vector<int> samples;
};

// Where a tile lies, and what earlier ones keep for it to copy from.
struct Neighbourhood {
  struct Kept {
    int left;
    int top;
    size_t last_segment;
    Raster pixels;
  };

  int left = 0;
  int top = 0;
  size_t segment = 0;
  std::vector<Kept> kept;
};

// Each method fills a tile whose shape is set. Like everything here, they throw Invalid.
void DecodeSpatial(Reader in, Raster& tile);
void DecodeIntegerTaps(Reader in, Raster& tile);
void DecodeLearnedMixture(Reader in, Raster& tile);
void DecodeMatches(Reader in, Raster& tile);
void DecodeBlocks(Reader in, const Header& header, Raster& tile);
void DecodeBilevel(Reader in, Raster& tile);
// `depth` is that of `tile`. Only a segment's own tile has a neighbourhood.
void DecodePalette(Reader in, Raster& tile, int depth);
void DecodeDifferences(Reader in, Raster& tile, int depth);
void DecodeCutout(Reader in, Raster& tile, int depth);
void DecodeCopies(Reader in, Raster& tile, int depth, Neighbourhood* neighbourhood);
void DecodeLossless(int method, Reader in, Raster& tile, int depth = 0);
// `depth` is that of the tile that holds it.
void DecodeNested(Span nested, Raster& tile, int depth);
// For the methods that code it apart.
void DecodeAlpha(Reader& in, Raster& pixels);

Raster DecodeImage(const File& file);

}  // namespace reference
