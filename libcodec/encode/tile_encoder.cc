#include "libcodec/encode/tile_encoder.h"

#include <bitset>

#include "libcodec/core/image/alpha.h"

namespace cosette::image {
namespace {

// From a sample of the rows.
struct Flatness {
  size_t pixels = 0;
  size_t novel_pixels = 0;  // whose colour is neither that above nor that to the left
  size_t colours = 0;       // a lower bound
};

template <typename Sample>
Flatness MeasureFlatness(const ConstTile& tile) {
  constexpr int kRowsApart = 23;
  constexpr int kHashBits = 12;
  const int channels = tile.format.channels;
  const int last = tile.format.colour_channels() - 1;
  const auto colour_at = [=](const uint8_t* row, int x) {
    const auto sample = [&](int i) { return uint64_t{LoadSample<Sample>(row, x * channels + i)}; };
    return sample(0) | sample(last / 2) << 16 | sample(last) << 32;
  };
  Flatness flatness;
  std::bitset<1 << kHashBits> seen;
  for (int y = std::min(kRowsApart, tile.height) / 2; y < tile.height; y += kRowsApart) {
    const uint8_t* row = tile.row(y);
    const uint8_t* above = tile.row(std::max(y - 1, 0));
    uint64_t left = colour_at(row, 0);
    for (int x = 0; x < tile.width; ++x) {
      const uint64_t colour = colour_at(row, x);
      flatness.novel_pixels += static_cast<int>(colour != left) & (colour != colour_at(above, x));
      seen[colour * 0x9E3779B97F4A7C15 >> (64 - kHashBits)] = true;
      left = colour;
    }
    flatness.pixels += tile.width;
  }
  flatness.colours = seen.count();
  return flatness;
}

// Trying costs as much as the lossy encode, and photographs at ordinary qualities are hopeless.
bool LosslessMayBeSmaller(const ConstTile& tile, size_t lossy_bytes) {
  const double lossy_bits = 8.0 * static_cast<double>(lossy_bytes) / tile.pixel_count();
  if (lossy_bits > 1.5 * tile.format.colour_channels()) return true;
  const Flatness flatness = WithSampleType(
      tile.format, [&]<typename Sample>(Sample) { return MeasureFlatness<Sample>(tile); });
  const double novel = static_cast<double>(flatness.novel_pixels) / flatness.pixels;
  // Even text whose glyphs repeat takes more for each novel pixel, and a dithering pattern more for
  // each of any kind. A black-and-white photograph also has no more than 256 colours.
  constexpr double kLeastNovelBits = 0.25;
  constexpr double kLeastDitherBits = 0.05;
  constexpr double kLeastPaletteBits = 1.5;
  return (novel < 0.3 && lossy_bits > novel * kLeastNovelBits) ||
         (flatness.colours <= 16 && lossy_bits > kLeastDitherBits) ||
         (flatness.colours <= 256 && lossy_bits > kLeastPaletteBits);
}

}  // namespace

void TileEncoder::Encode(const ConstTile& tile, const TilePlan& plan, CodedTile& coded,
                         TileHints hints) {
  const int effort = plan.settings.effort;
  hints.indexed = plan.indexed;
  if (plan.lossless && !plan.blocks) return lossless_.Encode(tile, effort, coded, hints);

  coded.method = plan.blocks ? Method::kBlocks : Method::kPredictedBlocks;
  coded.payload.clear();
  if (tile.format.has_alpha()) {
    AppendAlpha(tile, alpha_samples_, coded.payload, [&](const Tile& alpha) -> const CodedTile& {
      lossless_.Encode(alpha, effort, exact_);
      return exact_;
    });
  }
  if (plan.blocks) return blocks_.Encode(tile, *plan.blocks, plan.settings.step, coded.payload);

  lossy_.Encode(tile, plan.settings, coded.payload);
  if (!LosslessMayBeSmaller(tile, coded.payload.size())) return;
  lossless_.Encode(tile, effort, exact_);
  if (exact_.payload.size() <= coded.payload.size()) std::swap(coded, exact_);
}

}  // namespace cosette::image
