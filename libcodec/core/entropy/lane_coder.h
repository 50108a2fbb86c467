// Interleaved rANS: each step codes one integer in each lane, under a distribution given by a mean
// and a scale (about the mean absolute deviation). The lane count belongs to the format; the
// CPU's vector width never shows in the stream.
//
// A lane whose scale is not above zero sits the step out: it costs nothing and decodes as 0.
// Means and scales out of range, or not numbers, are clamped. More lanes hide more latency, and
// each lane in use adds about three bytes to the stream.
#pragma once

#include <array>
#include <utility>

#include "libcodec/core/bytes.h"
#include "libcodec/core/entropy/distribution.h"
#include "libtransform/aligned_buffer.h"
#include "libtransform/status.h"

namespace cosette::entropy {

// A lane count is a multiple of 16 up to this.
constexpr int kMaxLanes = 64;
// A state stays in [2^16, 2^32), and moves 16 bits at a time.
constexpr uint32_t kLowestState = 1 << 16;

constexpr int32_t PackInterval(int32_t start, int32_t count) { return start | (count - 1) << 16; }
constexpr int32_t kIdleInterval = PackInterval(0, kSlots);

// The fields are for the kernels. Reuse one encoder for many streams: it keeps its memory.
struct LaneEncoder {
  void Begin(int lane_count, Range value_range);
  // Each array has one element a lane.
  void Encode(const float* means, const float* scales, const int32_t* values, Shape shape) {
    steps[static_cast<size_t>(range)](*this, means, scales, values, shape);
  }
  // Appends the stream to `out`. It does not record its own length.
  void Finish(Bytes& out);

  // Room for one more row of intervals, as PackInterval makes them.
  int32_t* AddRow() {
    if (next_row == page_end) AddPage();
    // A tile's rows are larger than the cache.
    for (int lane = 0; lane < lanes; lane += 16)
      __builtin_prefetch(next_row + kPrefetchRows * lanes + lane, 1);
    return std::exchange(next_row, next_row + lanes);
  }
  void AddPage();
  // Makes escapes of the row's empty intervals, which are negative.
  void AddEscapes(int32_t* row, const int32_t* symbols);

  static constexpr ptrdiff_t kPrefetchRows = 4;

  // By range.
  std::array<void (*)(LaneEncoder&, const float*, const float*, const int32_t*, Shape), 2> steps{};
  int lanes = 0;
  // These two may be changed between steps. Begin lifts the bounds.
  Range range = Range::kNarrow;
  Bounds bounds;
  // rANS is last in, first out, so intervals wait here until Finish.
  std::vector<AlignedBuffer<int32_t>> pages;
  size_t pages_used = 0;
  int32_t* next_row = nullptr;
  int32_t* page_end = nullptr;
  Bytes escapes;
  AlignedBuffer<uint16_t> words;
};

// A symbol, how many slots it has, and the place of the lane's slot among them.
struct FoundSymbol {
  int32_t value;
  int32_t count;
  int32_t rest;
};

struct LaneDecoder {
  // `stream` is exactly what one Finish appended, and must outlive the decoding.
  void Begin(ByteView stream, int lane_count, Range value_range);
  // A damaged stream gives arbitrary values, and an error from Finish.
  void Decode(const float* means, const float* scales, int32_t* values, Shape shape) {
    steps[static_cast<size_t>(range)](*this, means, scales, values, shape);
    CheckWords();
  }
  Status Finish() const;

  // For kernels. The symbol whose interval holds a lane's slot, found by walking from `guess`.
  FoundSymbol FindSymbol(const Distribution& distribution, int lane, int32_t guess);
  // For a lane whose slot is an escape's.
  FoundSymbol TakeEscape(int lane) {
    return {static_cast<int32_t>(escapes.SignedVarint()), kEscapeSlots,
            (states[lane] & (kSlots - 1)) - kValueSlots};
  }
  // Follows each step.
  void CheckWords() {
    if (next_word >= first_word) return;
    next_word = first_word;
    damaged = true;
  }

  // By range.
  std::array<void (*)(LaneDecoder&, const float*, const float*, int32_t*, Shape), 2> steps{};
  int lanes = 0;
  // These two may be changed between steps. Begin lifts the bounds.
  Range range = Range::kNarrow;
  Bounds bounds;
  alignas(64) std::array<int32_t, kMaxLanes> states{};
  ByteReader escapes{{}};
  // Words are read from the last to the first.
  AlignedBuffer<uint16_t> words;
  const uint16_t* first_word = nullptr;
  const uint16_t* next_word = nullptr;
  bool damaged = false;
};

}  // namespace cosette::entropy
