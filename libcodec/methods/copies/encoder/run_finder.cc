#include "libcodec/methods/copies/encoder/run_finder.h"

#include <bit>
#include <cstdlib>
#include <utility>

#include "libcodec/core/image/pixel_words.h"

namespace cosette::image::copies {
namespace {

constexpr size_t kRunBytes = 16;

uint64_t HashOfRun(const uint8_t* run) {
  const uint64_t hash = LoadPixel<uint64_t>(run, 8) * 0x2545F4914F6CDD1D;
  return (std::rotl(hash, 32) + LoadPixel<uint64_t>(run + 8, 8)) * 0x9E3779B97F4A7C15;
}

}  // namespace

bool HasRecycledGrain(const ConstTile& tile) {
  constexpr int kRows = 8;
  constexpr int kOneRepeatIn = 20;
  const size_t pixel = tile.format.pixel_bytes();
  if (tile.height < 2 * kRows || tile.row_bytes() < 4 * kRunBytes) return false;
  Bytes slopes(tile.row_bytes() - pixel);
  std::array<uint16_t, 1 << 13> prints{};
  int repeats = 0;
  for (int y = tile.height / 2; y < tile.height / 2 + kRows; ++y) {
    const uint8_t* row = tile.row(y);
    int roughness = 0;
    for (size_t i = 0, size = slopes.size(); i < size; ++i)
      roughness += std::abs(row[i + pixel] - row[i]);
    // The faint grain of a smooth photograph repeats by chance.
    if (roughness < std::ssize(slopes)) continue;
    std::transform(row + pixel, row + tile.row_bytes(), row, slopes.begin(), std::minus<uint8_t>());
    for (size_t at = 0; at + kRunBytes <= slopes.size(); at += pixel) {
      const uint64_t hash = HashOfRun(&slopes[at]);
      const auto print = static_cast<uint16_t>(hash >> 24);
      // The top seven bits of a slope from -2 to 1 are all alike.
      const uint64_t word = LoadPixel<uint64_t>(&slopes[at + 4], 8);
      const bool rough = ((word ^ word >> 1) & 0x7E7E7E7E7E7E7E7E) != 0;
      repeats += static_cast<int>(std::exchange(prints[hash >> 51], print) == print) &
                 static_cast<int>(rough);
    }
  }
  return repeats * kOneRepeatIn > kRows * tile.width;
}

Copies FindRuns(const ConstTile& tile) {
  constexpr int kHashBits = 16;
  constexpr int kWays = 4;
  struct Place {
    int16_t x;
    int16_t y;
  };
  const size_t pixel = tile.format.pixel_bytes();
  const int shortest = std::max(static_cast<int>(CeilDiv(kRunBytes, pixel)), 4);
  std::vector<std::array<Place, kWays>> places(1 << kHashBits);
  Copies copies;
  for (int y = 0; y < tile.height; ++y) {
    const uint8_t* row = tile.row(y);
    for (int x = 0, covered = 0; x + shortest <= tile.width; ++x) {
      auto& ways = places[HashOfRun(row + x * pixel) >> (64 - kHashBits)];
      Copy best{x, y, 0, 1};
      int best_worth = shortest - 1;
      const auto consider = [&](int from_x, int from_y, int bonus) {
        Copy copy{x, y, 0, 1, from_x, from_y};
        if (from_x < 0 || from_x >= tile.width || from_y < 0 || !copy.looks_back()) return;
        const uint8_t* here = row + x * pixel;
        const uint8_t* end = here + (tile.width - std::max(x, from_x)) * pixel;
        copy.width = static_cast<int>(
            (std::mismatch(here, end, tile.row(from_y) + from_x * pixel).first - here) / pixel);
        if (copy.width < 4 || copy.width + bonus <= best_worth) return;
        best_worth = copy.width + bonus;
        best = copy;
      };
      if (x >= covered) {
        // An offset that was used lately costs less to send again.
        for (const Copy& last : std::span(copies).last(std::min<size_t>(copies.size(), kWays))) {
          consider(x - last.x + last.from_x, y - last.y + last.from_y, 3);
        }
        for (const Place place : ways) consider(place.x, place.y, 0);
        if (best.width > 0) copies.push_back(best);
        covered = x + best.width;
      }
      std::shift_right(ways.begin(), ways.end(), 1);
      ways[0] = {static_cast<int16_t>(x), static_cast<int16_t>(y)};
    }
  }
  return copies;
}

}  // namespace cosette::image::copies
