// docs/format.md: arithmetic, and an image as its tiles.
#include "tests/reference/format.h"

#include <algorithm>

#include "tests/reference/lossy/tile.h"

namespace reference {
namespace {

constexpr int kStripRows = 256;
constexpr int kWidestTile = 1024;

void DecodeStored(Reader in, Raster& tile) {
  for (int& sample : tile.samples) {
    sample = static_cast<int>(in.Unsigned(tile.SampleBytes()));
    Require(sample <= tile.max_value, "a sample is above the max value");
  }
  Require(in.AtEnd(), "a stored tile is too long");
}

std::vector<uint8_t> StoredBytes(const Raster& strip) {
  std::vector<uint8_t> bytes;
  for (const int sample : strip.samples) {
    for (int i = 0; i < strip.SampleBytes(); ++i) bytes.push_back((sample >> 8 * i) & 255);
  }
  return bytes;
}

void DecodeStrip(const File& file, size_t& next_segment, int top, Raster& strip,
                 std::vector<lossy::PlacedTile>& lossy_tiles, Neighbourhood& around) {
  const int tiles = CeilDivide(strip.width, kWidestTile);
  const int tile_width = CeilDivide(CeilDivide(strip.width, tiles), 64) * 64;
  for (int left = 0; left < strip.width; left += tile_width) {
    Raster tile(std::min(tile_width, strip.width - left), strip.height, strip.channels,
                strip.max_value);
    Require(next_segment < file.segments.size(), "a tile is missing");
    const Record& segment = file.segments[next_segment++];
    Require((segment.tag == kBlocks) != file.header.coding.empty(), "the method is not the file's");
    if (segment.tag == kPredictedBlocks) {
      Require(!file.header.lossless, "a lossless file has a lossy tile");
      const float unit = lossy::DecodeTile(Reader(segment.payload), tile);
      lossy_tiles.push_back({left, top, tile.width, tile.height, unit});
    } else if (segment.tag == kBlocks) {
      DecodeBlocks(Reader(segment.payload), file.header, tile);
    } else if (segment.tag == kCopies) {
      around = {left, top, next_segment, std::move(around.kept)};
      DecodeCopies(Reader(segment.payload), tile, 0, &around);
    } else {
      DecodeLossless(segment.tag, Reader(segment.payload), tile);
    }
    for (int y = 0; y < tile.height; ++y) {
      std::copy_n(&tile.At(0, y, 0), tile.width * tile.channels, &strip.At(left, y, 0));
    }
  }
}

}  // namespace

float Sum2(float start, const Floats& terms) {
  float a = 0;
  float b = start;
  for (const float term : terms) {
    a += term;
    std::swap(a, b);
  }
  return a + b;
}

Floats Weighted(Floats terms, const Floats& weights, size_t first) {
  for (size_t i = 0; i < terms.size(); ++i) terms[i] *= weights.at(first + i);
  return terms;
}

Floats ReadWeights(Reader& in, int count, float step) {
  Floats weights(count);
  for (float& weight : weights) {
    weight = static_cast<float>(Clamp<int64_t>(in.SignedVarint(), -32768, 32768)) * step;
  }
  return weights;
}

void DecodeLossless(int method, Reader in, Raster& tile, int depth) {
  switch (method) {
    case kStored:
      return DecodeStored(in, tile);
    case kSpatial:
      return DecodeSpatial(in, tile);
    case kMatches:
      return DecodeMatches(in, tile);
    case kIntegerTaps:
      return DecodeIntegerTaps(in, tile);
    case kLearnedMixture:
      return DecodeLearnedMixture(in, tile);
    case kBilevel:
      return DecodeBilevel(in, tile);
    case kPalette:
      return DecodePalette(in, tile, depth);
    case kDifferences:
      return DecodeDifferences(in, tile, depth);
    case kCopies:
      return DecodeCopies(in, tile, depth, nullptr);
    case kCutout:
      return DecodeCutout(in, tile, depth);
    default:
      throw Invalid("unknown method");
  }
}

void DecodeAlpha(Reader& in, Raster& pixels) {
  Raster alpha(pixels.width, pixels.height, 1, pixels.max_value);
  const int method = in.Byte();
  DecodeLossless(method, Reader(in.Block()), alpha);
  for (int y = 0; y < pixels.height; ++y) {
    for (int x = 0; x < pixels.width; ++x) pixels.At(x, y, pixels.channels - 1) = alpha.At(x, y, 0);
  }
}

Raster DecodeImage(const File& file) {
  Require(!file.header.audio, "not an image");
  const ImageFields& fields = file.header.image;
  Raster image(fields.width, fields.height, fields.channels, fields.max_value);
  size_t next_segment = 0;
  uint64_t sample_hash = 0;
  std::vector<lossy::PlacedTile> lossy_tiles;
  Neighbourhood around;
  for (int top = 0; top < image.height; top += kStripRows) {
    Raster strip(image.width, std::min(kStripRows, image.height - top), image.channels,
                 image.max_value);
    DecodeStrip(file, next_segment, top, strip, lossy_tiles, around);
    sample_hash = NextSampleHash(sample_hash, StoredBytes(strip));
    std::copy(strip.samples.begin(), strip.samples.end(), &image.At(0, top, 0));
  }
  lossy::SmoothBorders(lossy_tiles, image);
  Require(next_segment == file.segments.size(), "there are more segments than tiles");
  Require(file.frames == 0, "an image has frames");
  Require(!file.header.lossless || sample_hash == file.sample_hash, "the sample hash is wrong");
  return image;
}

}  // namespace reference
