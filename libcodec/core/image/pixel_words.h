// Whole pixels as integers, for the methods that care only which pixels are equal.
#pragma once

#include <cstring>

#include "libcodec/core/image/tile.h"

namespace cosette::image {

template <typename Word>
Word LoadPixel(const uint8_t* bytes, size_t size) {
  Word word = 0;
  std::memcpy(&word, bytes, size);
  return word;
}

// These move whole words while that stays inside the row, which is much faster than exact sizes.
template <typename Word>
int WholeWords(const ConstTile& tile) {
  return std::max(
      0, tile.width + 1 - static_cast<int>(CeilDiv(sizeof(Word), tile.format.pixel_bytes())));
}

template <typename Word>
void RowToWords(const ConstTile& tile, int y, Word* words) {
  const size_t size = tile.format.pixel_bytes();
  const Word mask = ~Word{0} >> 8 * (sizeof(Word) - size);
  const uint8_t* row = tile.row(y);
  const int whole = WholeWords<Word>(tile);
  for (int x = 0; x < whole; ++x) words[x] = LoadPixel<Word>(row + x * size, sizeof(Word)) & mask;
  for (int x = whole; x < tile.width; ++x) words[x] = LoadPixel<Word>(row + x * size, size);
}

template <typename Word>
void WordsToRow(const Word* words, const Tile& tile, int y) {
  const size_t size = tile.format.pixel_bytes();
  uint8_t* row = tile.row(y);
  const int whole = WholeWords<Word>(tile);
#pragma GCC unroll 8
  for (int x = 0; x < whole; ++x) std::memcpy(row + x * size, words + x, sizeof(Word));
  for (int x = whole; x < tile.width; ++x) std::memcpy(row + x * size, words + x, size);
}

}  // namespace cosette::image
