#include "libcodec/methods/cutout/encoder/encoder.h"

#include <cstdlib>

#include "libcodec/core/image/tile_samples.h"

namespace cosette::image::cutout {

bool CutoutEncoder::Begin(const ConstTile& tile) {
  constexpr int kRowsApart = 7;
  constexpr int kLargeStep = 128;
  constexpr size_t kOneEdgeIn = 500;
  if (tile.format.channels != 1 || tile.format.sample_bytes() != 2) return false;
  std::vector<uint16_t> ends;
  size_t pixels = 0;
  for (int y = 0; y < tile.height; y += kRowsApart, pixels += tile.width) {
    const auto sample = [&](int x) { return LoadSample<uint16_t>(tile.row(y), x); };
    for (int x = 1; x < tile.width; ++x) {
      if (std::abs(sample(x) - sample(x - 1)) >= kLargeStep)
        ends.insert(ends.end(), {sample(x), sample(x - 1)});
    }
  }
  if (ends.empty()) return false;
  // Holes lie at one end of the range in use.
  const auto [lowest, highest] = std::ranges::minmax(ends);
  hole_ = std::ranges::count(ends, lowest) >= std::ranges::count(ends, highest) ? lowest : highest;
  const size_t edges = std::ranges::count(ends, hole_);
  if (edges * kOneEdgeIn < pixels || 16 * edges < ends.size()) return false;
  Split(tile);
  return true;
}

void CutoutEncoder::Split(const ConstTile& tile) {
  const Tile mask = MakeTile(tile.width, tile.height, {1, 1}, mask_storage_);
  const Tile filled = MakeTile(tile.width, tile.height, tile.format, filled_storage_);
  for (int y = 0; y < tile.height; ++y) {
    int west = y > 0 ? LoadSample<uint16_t>(filled.row(y - 1), 0) : hole_;
    for (int x = 0; x < tile.width; ++x) {
      const int sample = LoadSample<uint16_t>(tile.row(y), x);
      const int north = y > 0 ? LoadSample<uint16_t>(filled.row(y - 1), x) : west;
      mask.row(y)[x] = sample == hole_ ? 1 : 0;
      west = sample == hole_ ? (west + north) / 2 : sample;
      StoreSample(filled.row(y), x, static_cast<uint16_t>(west));
    }
  }
  mask_ = mask;
  filled_ = filled;
}

CodedTile CutoutEncoder::Write(const CodedTile& mask, const CodedTile& filled) const {
  CodedTile coded{Method::kCutout, {}};
  ByteWriter writer(coded.payload);
  writer.Fixed(hole_, sizeof(hole_));
  writer.Varint(mask.payload.size() + 1);
  AppendNested(mask, coded.payload);
  AppendNested(filled, coded.payload);
  return coded;
}

}  // namespace cosette::image::cutout
