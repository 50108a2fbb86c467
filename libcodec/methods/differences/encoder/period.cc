#include "libcodec/methods/differences/encoder/period.h"

#include <cstdlib>

namespace cosette::image::differences {
namespace {

constexpr int kRunBytes = 96;
constexpr int kRuns = 3;
constexpr int kShortestPeriod = 8;

// Each byte less that of the pixel before, about 128.
void TakeSlopes(const uint8_t* pixels, size_t pixel, std::span<uint8_t> slopes) {
  for (size_t i = 0; i < slopes.size(); ++i)
    slopes[i] = static_cast<uint8_t>(pixels[i + pixel] - pixels[i] + 128);
}

int Mismatch(const uint8_t* a, const uint8_t* b) {
  int sum = 0;
  for (int i = 0; i < kRunBytes; ++i) sum += std::abs(a[i] - b[i]);
  return sum;
}

// The distance whose mismatch is far below the others', or 0.
int Outstanding(std::span<const int> mismatches) {
  if (mismatches.size() <= kShortestPeriod) return 0;
  const std::span<const int> all = mismatches.subspan(kShortestPeriod);
  const int least = *std::ranges::min_element(all);
  // Where a run is smooth, many distances match it well.
  const auto near_least = [&](int mismatch) {
    return mismatch <= 2 * least + kRuns * kRunBytes / 8;
  };
  const auto first = std::ranges::find_if(all, near_least);
  const int period = kShortestPeriod + static_cast<int>(first - all.begin());
  for (size_t distance = 1; distance < mismatches.size(); ++distance) {
    if (distance % period != 0 && near_least(mismatches[distance])) return 0;
  }
  return period;
}

}  // namespace

std::optional<Distances> FindPeriod(const ConstTile& tile) {
  const size_t pixel = tile.format.pixel_bytes();
  const int last = tile.width - 1 - static_cast<int>(CeilDiv(kRunBytes, pixel));
  if (last <= 0) return std::nullopt;
  // A period that leaves under a quarter of the tile to be predicted gains little.
  std::vector<int> across(std::min(last, tile.width * 3 / 4));
  std::vector<int> down(tile.height * 3 / 4);
  Bytes row(tile.row_bytes() - pixel);
  std::array<uint8_t, kRunBytes> run{};
  std::array<uint8_t, kRunBytes> other{};
  for (int i = 0; i < kRuns; ++i) {
    TakeSlopes(tile.row((2 * i + 1) * tile.height / (2 * kRuns)), pixel, row);
    for (size_t d = 1; d < across.size(); ++d)
      across[d] += Mismatch(&row[last * pixel], &row[(last - d) * pixel]);
    const uint8_t* bottom = tile.row(tile.height - 1) + last * (2 * i + 1) / (2 * kRuns) * pixel;
    TakeSlopes(bottom, pixel, run);
    for (size_t d = 1; d < down.size(); ++d) {
      TakeSlopes(bottom - d * tile.stride, pixel, other);
      down[d] += Mismatch(run.data(), other.data());
    }
  }
  const Distances found{Outstanding(across), Outstanding(down)};
  if (found.across == 0 && found.down == 0) return std::nullopt;
  return found;
}

}  // namespace cosette::image::differences
