// Moves pixels between a tile's rows and the lanes of the wavefront, a run of steps at a time.
// Whole pixels cross over as 32-bit words; vectors then split them into channels or join them.
#pragma once

#include <array>

#include "libcodec/core/image/tile.h"
#include "libcodec/core/wave/wavefront.h"

namespace cosette::image::wave {

// A pixel's bytes, little-endian. The second word is used only for pixels of over four bytes.
using PixelWords = std::array<int32_t, 2>;

// How a channel's ranks sit in a pixel: sample = first + rank * spacing.
struct SampleField {
  int word = 0;
  int shift = 0;
  int32_t mask = 0;
  int32_t first = 0;
  int32_t spacing = 1;
  // What one rank adds to the pixel, which counts the channels that repeat this one.
  PixelWords unit{};
};

class WavePixels {
 public:
  // Two runs are held, so that channels may lag by up to one.
  static constexpr int kRun = 32;

  template <typename Byte, typename Word>
  using RowMover = void (*)(Byte* pixels, ptrdiff_t stride, Word* words);

  // Every pixel starts as `lowest`, the one whose ranks are all zero.
  void Begin(const WaveOrder& wave, PixelFormat format, const PixelWords& lowest);

  // Encoding: fetches the run that starts at `step`; gives the ranks of one step.
  void ReadRun(const ConstTile& tile, int step);
  void Split(const SampleField& field, int step, int32_t* ranks) const {
    split_(field, &words_[Index(field.word, step)], ranks);
  }

  // Decoding: adds ranks to a step's pixels, or to `start` if that is not null; stores the run.
  void Join(const SampleField& field, const PixelWords* start, int step, const int32_t* ranks) {
    for (int word = 0; word < word_count_; ++word) {
      join_(field.unit[word], start != nullptr ? &(*start)[word] : nullptr, ranks,
            &words_[Index(word, step)]);
    }
  }
  void WriteRun(const Tile& tile, int step) const;

 private:
  static size_t Index(int word, int step) {
    return (word * 2 * kRun + static_cast<size_t>(step) % (2 * kRun)) * kWaveLanes;
  }
  template <typename Byte, typename Words, typename Move>
  void ForEachRow(const BasicTile<Byte>& tile, int step, Words& words, auto move_rows,
                  Move move) const;

  const WaveOrder* wave_ = nullptr;
  int word_count_ = 0;
  AlignedBuffer<int32_t> words_;
  // For four rows at once; null for pixels of two words.
  RowMover<const uint8_t, int32_t> read_rows_ = nullptr;
  RowMover<uint8_t, const int32_t> write_rows_ = nullptr;
  void (*split_)(const SampleField&, const int32_t* words, int32_t* ranks) = nullptr;
  void (*join_)(int32_t unit, const int32_t* start, const int32_t* ranks, int32_t* words) = nullptr;
};

}  // namespace cosette::image::wave
