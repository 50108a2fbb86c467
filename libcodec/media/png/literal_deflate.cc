#include "libcodec/media/png/literal_deflate.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <queue>

namespace cosette {
namespace {

constexpr size_t kSymbols = 257;
constexpr size_t kEndOfBlock = 256;
// Four codes and seven pending bits fit in 64.
constexpr int kLongestCode = 14;
// Shares no factor with any pixel size, so that every channel is sampled alike.
constexpr size_t kSampleStride = 7;
constexpr size_t kHeaderAndEndBytes = 192;

std::vector<uint8_t> HuffmanLengths(const std::vector<uint32_t>& counts) {
  using Node = std::pair<uint64_t, size_t>;  // weight, index
  std::priority_queue<Node, std::vector<Node>, std::greater<>> lightest;
  for (size_t i = 0; i < kSymbols; ++i) lightest.emplace(counts[i], i);
  std::vector<size_t> parents(2 * kSymbols - 1);
  for (size_t node = kSymbols; node < parents.size(); ++node) {
    uint64_t weight = 0;
    for (int child = 0; child < 2; ++child, lightest.pop()) {
      weight += lightest.top().first;
      parents[lightest.top().second] = node;
    }
    lightest.emplace(weight, node);
  }
  std::vector<uint8_t> depths(parents.size());
  for (size_t node = parents.size() - 1; node-- > 0;) depths[node] = depths[parents[node]] + 1;
  depths.resize(kSymbols);
  return depths;
}

uint32_t Reversed(uint32_t code, int length) {
  uint32_t reversed = 0;
  for (int bit = 0; bit < length; ++bit) reversed = reversed << 1 | (code >> bit & 1);
  return reversed;
}

// Bit-reversed, as deflate writes them.
std::array<uint32_t, kSymbols> CanonicalCodes(const std::vector<uint8_t>& lengths) {
  std::array<uint32_t, kSymbols> codes{};
  uint32_t next = 0;
  for (int length = 1; length <= kLongestCode; ++length, next <<= 1) {
    for (size_t symbol = 0; symbol < kSymbols; ++symbol) {
      if (lengths[symbol] == length) codes[symbol] = Reversed(next++, length);
    }
  }
  return codes;
}

// Lowest bit first. Stores eight bytes at a time, so needs that much room past the end.
struct BitSink {
  uint8_t* next;
  uint64_t pending = 0;
  unsigned count = 0;

  void Put(uint64_t bits, unsigned length) {
    pending |= bits << count;
    count += length;
    std::memcpy(next, &pending, sizeof(pending));
    next += count / 8;
    pending >>= count & ~7U;
    count %= 8;
  }
};

// The code lengths are written in a flat four-bit code: 129 bytes are nothing beside a block.
void PutHeader(const std::vector<uint8_t>& lengths, BitSink& sink) {
  constexpr unsigned kRunSymbols = 3;  // which come first, and are not used
  constexpr unsigned kLengthSymbols = 19;
  sink.Put(0b100, 3);  // not final, dynamic codes
  sink.Put(kSymbols - 257, 5);
  sink.Put(1, 5);  // two distance codes, unused: some decoders refuse fewer
  sink.Put(kLengthSymbols - 4, 4);
  for (unsigned i = 0; i < kLengthSymbols; ++i) sink.Put(i < kRunSymbols ? 0 : 4, 3);
  for (const uint8_t length : lengths) sink.Put(Reversed(length, 4), 4);
  for (int distance = 0; distance < 2; ++distance) sink.Put(Reversed(1, 4), 4);
}

}  // namespace

LiteralDeflate::LiteralDeflate(ByteView data) : data_(data) {
  std::vector<uint32_t> counts(kSymbols);
  for (size_t i = 0; i < data.size(); i += kSampleStride) ++counts[data[i]];
  const size_t samples = CeilDiv(data.size(), kSampleStride);
  top_share_ = *std::ranges::max_element(counts) / static_cast<double>(samples + 1);
  // Every symbol needs a code, seen or not. Raising the rare ones shortens the longest codes.
  auto floor = static_cast<uint32_t>(samples >> (kLongestCode - 1)) + 1;
  do {
    for (uint32_t& count : counts) count = std::max(count, floor);
    lengths_ = HuffmanLengths(counts);
    floor *= 2;
  } while (*std::ranges::max_element(lengths_) > kLongestCode);
}

void LiteralDeflate::AppendTo(Bytes& out) const {
  const size_t start = out.size();
  out.resize(start + data_.size() * kLongestCode / 8 + kHeaderAndEndBytes);
  BitSink sink = {&out[start]};
  PutHeader(lengths_, sink);

  const std::array<uint32_t, kSymbols> codes = CanonicalCodes(lengths_);
  const uint8_t* const lengths = lengths_.data();
  ByteView rest = data_;
  for (; rest.size() >= 4; rest = rest.subspan(4)) {
    uint64_t bits = 0;
    unsigned length = 0;
    for (int i = 3; i >= 0; --i) {
      bits = bits << lengths[rest[i]] | codes[rest[i]];
      length += lengths[rest[i]];
    }
    sink.Put(bits, length);
  }
  for (const uint8_t byte : rest) sink.Put(codes[byte], lengths[byte]);
  sink.Put(codes[kEndOfBlock], lengths[kEndOfBlock]);

  sink.Put(0, 3);  // not final, stored
  sink.Put(0, (8 - sink.count) % 8);
  sink.Put(0xFFFF0000, 32);  // no bytes, and the complement of that
  out.resize(sink.next - out.data());
}

}  // namespace cosette
