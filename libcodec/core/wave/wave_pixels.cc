#include "libcodec/core/wave/wave_pixels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/core/wave/wave_pixels.cc"
#include <hwy/foreach_target.h>

#include "libtransform/simd/shuffles-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::wave::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

template <typename F = Floats>
void SplitLanes(const SampleField& field_in, const int32_t* words, int32_t* ranks) {
  using I = IntsOf<F>;
  const SampleField field = field_in;
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    I rank = ((Load<I>(words + lane) >> field.shift) & field.mask) - field.first;
    if (field.spacing != 1) rank = Truncate(ToFloats(rank) / static_cast<float>(field.spacing));
    Store(ranks + lane, rank);
  }
}

template <typename F = Floats>
void JoinLanes(int32_t unit, const int32_t* start, const int32_t* ranks, int32_t* words) {
  using I = IntsOf<F>;
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const I before = start != nullptr ? Splat<I>(*start) : Load<I>(words + lane);
    Store(words + lane, before + Load<I>(ranks + lane) * unit);
  }
}

// The shuffles between four pixels of so many bytes and their words. The spare bytes do not matter.
template <int kPixelBytes, bool kToWords>
constexpr auto kShuffle = [] {
  std::array<uint8_t, 16> from{};
  for (int i = 0; i < 16; ++i) {
    from[i] = static_cast<uint8_t>(kToWords ? i / 4 * kPixelBytes + i % 4
                                            : (i / kPixelBytes * 4 + i % kPixelBytes) % 16);
  }
  return from;
}();

// Moves a whole run of four rows, which start `stride` bytes apart, and touches up to 12 bytes
// after each.
template <typename F, int kPixelBytes, typename Byte, typename Word>
void MoveRows(Byte* pixels, ptrdiff_t stride, Word* words) {
  constexpr bool kToWords = std::is_const_v<Byte>;
  if constexpr (kLanesOf<F> == 1) {
    for (int x = 0; x < WavePixels::kRun; ++x, pixels += kPixelBytes, words += kWaveLanes) {
      for (int row = 0; row < 4; ++row) {
        if constexpr (kToWords) std::memcpy(words + row, pixels + row * stride, kPixelBytes);
        if constexpr (!kToWords) std::memcpy(pixels + row * stride, words + row, kPixelBytes);
      }
    }
  } else {
    using V = Like<int32_t, F, 4>;
    using B = hn::Vec<hn::Repartition<uint8_t, TagOf<V>>>;
    const B shuffle = Load<B>(kShuffle<kPixelBytes, kToWords>.data());
    for (int x = 0; x < WavePixels::kRun;
         x += 4, pixels += 4 * kPixelBytes, words += 4 * kWaveLanes) {
      V lines[4];
      Unrolled<4>([&](int k) HWY_ATTR {
        lines[k] = kToWords ? BitCast<V>(TableLookupBytes(Load<B>(pixels + k * stride), shuffle))
                            : Load<V>(words + k * kWaveLanes);
      });
      TransposeSquare(lines);
      Unrolled<4>([&](int k) HWY_ATTR {
        if constexpr (kToWords) Store(words + k * kWaveLanes, lines[k]);
        if constexpr (!kToWords)
          Store(pixels + k * stride, TableLookupBytes(BitCast<B>(lines[k]), shuffle));
      });
    }
  }
}

template <typename F, typename Byte, typename Word>
WavePixels::RowMover<Byte, Word> MoverFor(size_t pixel_bytes) {
  constexpr WavePixels::RowMover<Byte, Word> kMovers[] = {
      MoveRows<F, 1, Byte, Word>, MoveRows<F, 2, Byte, Word>, MoveRows<F, 3, Byte, Word>,
      MoveRows<F, 4, Byte, Word>};
  return pixel_bytes <= 4 ? kMovers[pixel_bytes - 1] : nullptr;
}
template <typename F = Floats>
WavePixels::RowMover<const uint8_t, int32_t> ReaderFor(size_t pixel_bytes) {
  return MoverFor<F, const uint8_t, int32_t>(pixel_bytes);
}
template <typename F = Floats>
WavePixels::RowMover<uint8_t, const int32_t> WriterFor(size_t pixel_bytes) {
  return MoverFor<F, uint8_t, const int32_t>(pixel_bytes);
}

}  // namespace cosette::image::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::wave {
namespace {

// Calls move(bytes, word, size) for `count` pixels of a row, the size being a constant.
template <size_t kPixelBytes, typename Byte, typename Word, typename Move>
void MoveRow(Byte* pixels, Word* words, size_t second_word, size_t count, Move move) {
  // A three-byte pixel moves as four bytes, except the last: its neighbour may not be ours.
  constexpr size_t kFirst = std::min<size_t>(kPixelBytes, 4);
  constexpr size_t kLoose = kPixelBytes == 3 ? 4 : kFirst;
#pragma GCC unroll 8
  for (size_t x = 1; x < count; ++x) {
    move(pixels, words, kLoose);
    if (kPixelBytes > 4) move(pixels + 4, words + second_word, kPixelBytes - kFirst);
    pixels += kPixelBytes;
    words += kWaveLanes;
  }
  move(pixels, words, kFirst);
  if (kPixelBytes > 4) move(pixels + 4, words + second_word, kPixelBytes - kFirst);
}

}  // namespace

void WavePixels::Begin(const WaveOrder& wave, PixelFormat format, const PixelWords& lowest) {
  wave_ = &wave;
  word_count_ = format.pixel_bytes() > 4 ? 2 : 1;
  words_.Reset(Index(word_count_, 0));
  for (int word = 0; word < word_count_; ++word) {
    std::fill_n(&words_[Index(word, 0)], Index(1, 0), lowest[word]);
  }
  read_rows_ = COSETTE_DISPATCH(ReaderFor)(format.pixel_bytes());
  write_rows_ = COSETTE_DISPATCH(WriterFor)(format.pixel_bytes());
  split_ = COSETTE_DISPATCH(SplitLanes);
  join_ = COSETTE_DISPATCH(JoinLanes);
}

template <typename Byte, typename Words, typename Move>
void WavePixels::ForEachRow(const BasicTile<Byte>& tile, int step, Words& words, auto move_rows,
                            Move move) const {
  using Word = std::remove_reference_t<decltype(words[0])>;
  constexpr std::array kMovers = {MoveRow<1, Byte, Word, Move>, MoveRow<2, Byte, Word, Move>,
                                  MoveRow<3, Byte, Word, Move>, MoveRow<4, Byte, Word, Move>,
                                  MoveRow<6, Byte, Word, Move>, MoveRow<8, Byte, Word, Move>};
  const size_t pixel_bytes = tile.format.pixel_bytes();
  const auto move_row = kMovers[pixel_bytes <= 4 ? pixel_bytes - 1 : pixel_bytes / 2 + 1];
  constexpr int kSpare = 12;
  // Rows of two bands can be under way, and a run can reach into a third.
  const int first_band = std::max(step / wave_->period() - 1, 0);
  const int bottom = std::min(((step + kRun) / wave_->period() + 1) * kWaveLanes, tile.height);
  for (int y = first_band * kWaveLanes; y < bottom; ++y) {
    if (y % kWaveLanes == 0 && (wave_->RowStart(y) >= step + kRun ||
                                wave_->RowStart(y + kWaveLanes - 1) + tile.width <= step)) {
      y += kWaveLanes - 1;
      continue;
    }
    const int start = wave_->RowStart(y);
    const int left = std::max(step - start, 0);
    const int right = std::min(step + kRun - start, tile.width);
    if (left >= right) continue;
    Byte* pixels = tile.row(y) + left * pixel_bytes;
    Word* first_word = &words[Index(0, start + left) + y % kWaveLanes];
    if (move_rows != nullptr && y % 4 == 0 && y + 4 <= bottom && left >= 3 * kWaveLag &&
        left + kRun + kSpare <= tile.width) {
      const auto stride = static_cast<ptrdiff_t>(tile.stride - kWaveLag * pixel_bytes);
      // Sixty-four rows are more than the hardware's prefetcher follows.
      for (int row = 0; row < 4; ++row) {
        __builtin_prefetch(pixels + row * stride + 3 * kRun / 2 * pixel_bytes);
        __builtin_prefetch(pixels + row * stride + 2 * kRun * pixel_bytes);
      }
      move_rows(pixels, stride, first_word);
      y += 3;
    } else {
      move_row(pixels, first_word, Index(1, 0), right - left, move);
    }
  }
}

void WavePixels::ReadRun(const ConstTile& tile, int step) {
  ForEachRow(tile, step, words_, read_rows_, [](const uint8_t* bytes, int32_t* word, size_t size) {
    std::memcpy(word, bytes, size);
  });
}

void WavePixels::WriteRun(const Tile& tile, int step) const {
  ForEachRow(tile, step, words_, write_rows_, [](uint8_t* bytes, const int32_t* word, size_t size) {
    std::memcpy(bytes, word, size);
  });
}

}  // namespace cosette::image::wave
#endif
