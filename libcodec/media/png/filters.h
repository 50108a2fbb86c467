// PNG's row filters. Every row has kRowPadding bytes on either side: zeros before, anything after.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cosette {

enum class PngFilter : uint8_t { kNone, kSub, kUp, kAverage, kPaeth };

constexpr size_t kRowPadding = 64;

struct FilterRows {
  const uint8_t* above;  // unfiltered
  size_t size;
  size_t pixel_bytes;  // 1 to 8
};

// Both may read and write the padding after a row. `filtered` needs none before it.
void UndoFilter(PngFilter filter, const uint8_t* filtered, FilterRows rows, uint8_t* row);
// For so many rows in a row that all have the Paeth filter, in under half the time.
constexpr int kPaethRows = 3;
void UndoPaethRows(const uint8_t* filtered, size_t filtered_pitch, FilterRows rows,
                   uint8_t* first_row, size_t pitch);
void ApplyFilter(PngFilter filter, const uint8_t* row, FilterRows rows, uint8_t* filtered);

}  // namespace cosette
