#include "libcodec/media/wave/pcm.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

// Plain loops with constant strides: the compiler vectorises the 8, 16 and 32-bit ones, and all run
// faster than the kernel copies the file.
namespace cosette {
namespace {

constexpr uint32_t kSignBit = 1U << 31;

// A 24-bit sample that is not the last is moved as four bytes: one access instead of two.
template <unsigned kBytes>
constexpr int kWide = std::bit_ceil(kBytes);

// Left-aligned.
template <int kBytes, bool kBigEndian, int kLoadBytes>
uint32_t Load(const uint8_t* sample) {
  if constexpr (kBytes == 2) {
    uint16_t half = 0;
    std::memcpy(&half, sample, 2);
    return uint32_t{kBigEndian ? __builtin_bswap16(half) : half} << 16;
  }
  uint32_t raw = 0;
  std::memcpy(&raw, sample, kLoadBytes);
  if constexpr (kBytes == 1) raw = *sample;
  return kBigEndian ? __builtin_bswap32(raw) : raw << (32 - 8 * kBytes);
}

template <int kBytes, bool kBigEndian>
void Unpack(const uint8_t* __restrict packed, uint32_t flip, size_t count,
            int32_t* __restrict words) {
  constexpr int kShift = 32 - 8 * kBytes;
  for (size_t i = 0; i + 1 < count; ++i) {
    const uint32_t aligned = Load<kBytes, kBigEndian, kWide<kBytes>>(packed + i * kBytes);
    words[i] = static_cast<int32_t>(aligned ^ flip) >> kShift;
  }
  const uint32_t last = Load<kBytes, kBigEndian, kBytes>(packed + (count - 1) * kBytes);
  words[count - 1] = static_cast<int32_t>(last ^ flip) >> kShift;
}

template <int kBytes, bool kBigEndian, int kStoreBytes>
void Store(uint32_t value, uint8_t* sample) {
  if constexpr (kBytes == 1) {
    *sample = static_cast<uint8_t>(value);
  } else if constexpr (kBytes == 2) {
    const auto half = static_cast<uint16_t>(value);
    const uint16_t ordered = kBigEndian ? __builtin_bswap16(half) : half;
    std::memcpy(sample, &ordered, 2);
  } else {
    const uint32_t ordered = kBigEndian ? __builtin_bswap32(value << (32 - 8 * kBytes)) : value;
    std::memcpy(sample, &ordered, kStoreBytes);
  }
}

template <int kBytes, bool kBigEndian>
void Pack(const int32_t* __restrict words, uint32_t flip, int shift, size_t count,
          uint8_t* __restrict packed) {
  flip >>= 32 - 8 * kBytes;
  const auto value = [=](size_t i) { return static_cast<uint32_t>(words[i]) << shift ^ flip; };
  for (size_t i = 0; i + 1 < count; ++i) {
    Store<kBytes, kBigEndian, kWide<kBytes>>(value(i), packed + i * kBytes);
  }
  Store<kBytes, kBigEndian, kBytes>(value(count - 1), packed + (count - 1) * kBytes);
}

// A big-endian double has its high word first.
bool SwapsWords(PcmLayout layout) { return layout.bytes == 8 && layout.big_endian; }

}  // namespace

void UnpackPcm(const uint8_t* packed, PcmLayout layout, std::span<int32_t> words) {
  using Kernel = decltype(&Unpack<1, false>);
  constexpr Kernel kKernels[2][4] = {
      {Unpack<1, false>, Unpack<2, false>, Unpack<3, false>, Unpack<4, false>},
      {Unpack<1, false>, Unpack<2, true>, Unpack<3, true>, Unpack<4, true>}};
  if (words.empty()) return;
  kKernels[layout.big_endian][layout.word_bytes() - 1](packed, layout.offset_binary ? kSignBit : 0,
                                                       words.size(), words.data());
  if (!SwapsWords(layout)) return;
  for (size_t i = 0; i + 1 < words.size(); i += 2) std::swap(words[i], words[i + 1]);
}

void PackPcm(std::span<const int32_t> words, PcmLayout layout, int shift, uint8_t* packed) {
  using Kernel = decltype(&Pack<1, false>);
  constexpr Kernel kKernels[2][4] = {
      {Pack<1, false>, Pack<2, false>, Pack<3, false>, Pack<4, false>},
      {Pack<1, false>, Pack<2, true>, Pack<3, true>, Pack<4, true>}};
  if (words.empty()) return;
  kKernels[layout.big_endian][layout.word_bytes() - 1](
      words.data(), layout.offset_binary ? kSignBit : 0, shift, words.size(), packed);
  if (!SwapsWords(layout)) return;
  for (uint8_t* sample = packed; sample < packed + 4 * words.size(); sample += 8) {
    std::swap_ranges(sample, sample + 4, sample + 4);
  }
}

}  // namespace cosette
