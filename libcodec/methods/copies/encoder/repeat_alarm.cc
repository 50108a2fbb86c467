#include "libcodec/methods/copies/encoder/repeat_alarm.h"

#include <bit>
#include <utility>

#include "libcodec/core/image/pixel_words.h"

namespace cosette::image::copies {
namespace {

constexpr size_t kPrintBytes = 16;
constexpr int kOneRepeatIn = 30;
// A whole tile leaves about this many prints, and is probed at twice as many places.
constexpr size_t kPrintsInTile = 2400;

// Of three short runs. It is 0 if they have little detail, as a
// smooth photograph may well repeat those by chance.
uint64_t PrintOf(const std::array<const uint8_t*, 3>& rows, size_t at, size_t pixel) {
  uint64_t hash = 0;
  uint64_t above = 0;
  int flat = 0;
  for (const uint8_t* row : rows) {
    const auto word = LoadPixel<uint64_t>(row + at, 8);
    flat |= static_cast<int>(word == LoadPixel<uint64_t>(row + at + pixel, 8)) |
            static_cast<int>(word == above);
    hash = std::rotl(hash, 19) + word + std::rotl(LoadPixel<uint64_t>(row + at + 8, 8), 37);
    above = word;
  }
  return flat != 0 ? 0 : (hash ^ hash >> 31) * 0x9E3779B97F4A7C15;
}

}  // namespace

void RepeatAlarm::Reset(size_t pixels) {
  bits_ = std::clamp<int>(static_cast<int>(std::bit_width(pixels / 64)), 14, 17);
  prints_.assign(size_t{1} << bits_, 0);
}

bool RepeatAlarm::Sounds(const ConstTile& tile) {
  // Both must leave their prints.
  const bool rows = RowsRepeat(tile);
  return PatchesRepeat(tile) || rows;
}

bool RepeatAlarm::RowsRepeat(const ConstTile& tile) {
  const size_t pixel = tile.format.pixel_bytes();
  const size_t third = tile.row_bytes() / 3;
  int hits = 0;
  for (int y = 0; third >= 2 * kPrintBytes && y < tile.height; ++y) {
    const uint8_t* row = tile.row(y);
    const uint64_t print = PrintOf({row, row + third, row + 2 * third}, 0, pixel);
    const auto check = static_cast<uint16_t>(print >> 24 | 1);
    hits += print != 0 && std::exchange(prints_[print >> (64 - bits_)], check) == check ? 1 : 0;
  }
  return hits >= 3 && hits * kOneRepeatIn >= tile.height;
}

bool RepeatAlarm::PatchesRepeat(const ConstTile& tile) {
  const size_t pixel = tile.format.pixel_bytes();
  const int places = tile.width - static_cast<int>(CeilDiv(kPrintBytes, pixel));
  // Odd spacings do not fall in step with the sizes that textures tend to have.
  const int spacing = static_cast<int>(tile.pixel_count() / kPrintsInTile) | 1;
  const int rows_apart = spacing / 2 | 1;
  int probes = 0;
  int hits = 0;
  const int step = std::min((tile.height - 1) / 2, 3);
  for (int y = 0; y + 2 * step < tile.height; ++y) {
    const std::array rows = {tile.row(y), tile.row(y + step), tile.row(y + 2 * step)};
    const bool probed = y % rows_apart == std::min(rows_apart, tile.height) / 2;
    int next = static_cast<int>((static_cast<uint32_t>(y) * 0x9E3779B1 >> 16) % spacing);
    probes += probed ? places : 0;
    for (int x = probed ? 0 : next; x < places; x += probed ? 1 : spacing) {
      const uint64_t print = PrintOf(rows, x * pixel, pixel);
      uint16_t& slot = prints_[print >> (64 - bits_)];
      const auto check = static_cast<uint16_t>(print >> 24 | 1);
      if (probed) hits += print != 0 && slot == check ? 1 : 0;
      if (x != next) continue;
      if (print != 0) slot = check;
      next += spacing;
    }
  }
  // A pixel that repeats another has one chance in `spacing` that it left a print.
  return hits >= 3 && hits * spacing * kOneRepeatIn >= probes;
}

}  // namespace cosette::image::copies
