#include "libcodec/methods/bilevel/encoder/encoder.h"

#include <numeric>

#include "libcodec/core/entropy/binary_coder.h"

namespace cosette::image::bilevel {
namespace {

// Those that most often agree with the pixels on edges, which the nearest ones tell least about.
FarPixels ChooseFarPixels(const ConstTile& tile) {
  constexpr int kSide = 2 * kFarthest + 1;
  constexpr int kRowsApart = 5;
  constexpr size_t kMostSamples = 3000;
  std::vector<std::pair<int, int>> edges;
  for (int y = std::min(kFarthest, tile.height / 2); y < tile.height; y += kRowsApart) {
    const uint8_t* row = tile.row(y);
    for (int x = kFarthest; x + kFarthest < tile.width; ++x) {
      if (row[x] != row[x - 1]) edges.emplace_back(x, y);
    }
  }
  std::vector<uint16_t> agreements(size_t{kSide} * (kFarthest + 1));
  for (size_t i = 0; i < edges.size(); i += edges.size() / kMostSamples + 1) {
    const auto [x, y] = edges[i];
    const uint8_t pixel = tile.row(y)[x];
    for (int up = 0; up <= std::min(y, kFarthest); ++up) {
      const uint8_t* from = tile.row(y - up) + x - kFarthest;
      uint16_t* counts = &agreements[size_t{kSide} * up];
      for (int k = 0; k < kSide; ++k) counts[k] += from[k] == pixel ? 1 : 0;
    }
  }
  for (int up = 0; up < 2; ++up) {
    const auto first = agreements.begin() + ptrdiff_t{kSide} * up + kFarthest - 2 + up;
    std::fill_n(first, up == 0 ? kFarthest + 3 : 3, 0);
  }
  FarPixels far{};
  for (FarPixel& pixel : far) {
    // Of equals, this takes the first, which lies to the left in the pixel's own row.
    const auto best = std::ranges::max_element(agreements);
    const auto at = static_cast<int>(best - agreements.begin());
    pixel = {kFarthest - at % kSide, at / kSide};
    *best = 0;
  }
  return far;
}

}  // namespace

CodedTile Encode(const ConstTile& tile, Tables& tables) {
  const uint8_t* first = tile.row(0);
  const uint8_t paper = 2 * std::accumulate(first, first + tile.width, 0) > tile.width ? 1 : 0;
  const FarPixels far = ChooseFarPixels(tile);
  CodedTile coded{Method::kBilevel, {}};
  coded.payload.assign(1, paper);
  for (const auto& [left, up] : far) {
    coded.payload.push_back(static_cast<uint8_t>(left + kFarthest));
    coded.payload.push_back(static_cast<uint8_t>(up));
  }
  entropy::BinaryEncoder coder(coded.payload);
  Model model(coder, tables, tile.width, tile.height, paper, far);
  for (int y = 0; y < tile.height; ++y) {
    std::memcpy(model.row(y), tile.row(y), tile.width);
    model.CodeRow(y);
  }
  coder.Finish();
  return coded;
}

}  // namespace cosette::image::bilevel
