// docs/format/entropy.md.
#pragma once

#include <functional>
#include <initializer_list>
#include <optional>

#include "tests/reference/format.h"

namespace reference {

// What a step knows of one lane. As it starts, the lane is idle.
struct Forecast {
  float mean = 0;
  float scale = 0;
};

struct Bounds {
  int lowest;
  int highest;
};

struct StepShape {
  float curvature;
  bool wide;
  std::optional<Bounds> bounds;
};

inline float ClampCurvature(float curvature) { return Clamp(curvature, 0.25F, 8.0F); }
// `w`, from a clamped curvature.
inline float SpreadPerScale(float c) { return 3.625F + c * (0.78125F - 0.03125F * c); }

constexpr int kSlots = 32768;
constexpr int kSymbolSlots = 32760;  // the others are an escape's

// What the first part of a step finds in a lane that is not idle.
struct LaneSymbol {
  int lane;
  int raw;
  int start;
  int count;
  uint32_t value;  // without `low`
};

class LaneDecoder {
 public:
  LaneDecoder(Span stream, int lanes);

  std::vector<int32_t> Step(const std::vector<Forecast>& forecasts, const StepShape& shape);
  void Finish() const;

  // The parts of a step, for a method with distributions of its own.
  int Slot(int lane) const { return static_cast<int>(states_[lane] % kSlots); }
  int64_t NextEscape() { return escapes_.SignedVarint(); }
  std::vector<int32_t> CompleteStep(std::vector<LaneSymbol> active);

 private:
  void Advance(int lane, int start, int count);

  Reader escapes_{{}};
  std::vector<uint32_t> states_;
  Span words_;
};

int Squash(int n);
int Stretch(int v);

struct Counter {
  int Probability() const { return 16 * value + 8; }
  void Update(bool bit);

  int value = 2048;
  int count = 0;
};

using CounterList = std::initializer_list<Counter*>;

// It learns its size from its first bit.
struct Mixer {
  // Learns and returns the bit that `bit_at` gives for the mixed probability.
  bool Mix(CounterList counters, const std::function<bool(int)>& bit_at);

  std::vector<int64_t> weights;
};

class BinaryDecoder {
 public:
  explicit BinaryDecoder(Span stream);

  bool DecodeWithProbability(int p);
  bool Decode(Counter& counter);
  bool Decode(Mixer& mixer, CounterList counters);
  void Finish() const;

 private:
  void ShiftInByte();

  Span stream_;
  size_t bytes_read_ = 0;
  uint32_t low_ = 0;
  uint32_t high_ = UINT32_MAX;
  uint32_t point_ = 0;
};

}  // namespace reference
