// docs/format/audio.md: lattice.
#include <algorithm>

#include "tests/reference/audio/segments.h"
#include "tests/reference/audio/side_stream.h"

namespace reference::audio {
namespace {

constexpr int kStretch = 64;

Integers ReadShifts(Span block, int stretches) {
  Integers shifts(stretches);
  if (block.empty()) return shifts;
  SideStream side(block);
  std::array<NumberModel, 4> models;
  int shift = 0;
  for (int i = 0; i < stretches; ++i) {
    shift += side.Number(models[std::min(std::countr_zero(static_cast<unsigned>(i)), 3)]);
    Require(shift == Clamp(shift, 0, 23), "a shift is out of range");
    shifts[i] = shift;
  }
  side.Finish();
  return shifts;
}

class LatticeLane {
 public:
  explicit LatticeLane(int order) : order_(order), energy_(order, 1), k_(order), back_(order) {}

  float Mean(float other) const { return prediction_ + cross_ / (power_ + 1) * other; }
  float Scale() const { return (fast_ + slow_) * 0.5F; }

  // Returns the innovation.
  float Learn(float x, float other, int t) {
    const float error = std::abs(x - Mean(other)) + 1.0F / 256;
    const float first = 1 / Float(t + 2);
    Follow(fast_, error, std::max(1 - 0.92F, t < order_ ? 0.5F : first));
    Follow(slow_, error, std::max(1 - 0.98F, t < order_ ? 0.5F : 2 * first));
    const float w = 1 / (fast_ * fast_ + 0.25F);
    const float innovation = x - prediction_;
    cross_ = cross_ * 0.985F + (other * w * innovation + 1e-12F);
    power_ = power_ * 0.985F + (other * w * other + 1e-12F);
    Filter(x, w, std::min(order_, t));
    return innovation;
  }

 private:
  void Filter(float x, float w, int live) {
    float f = x;
    float next = x;
    prediction_ = 0;
    for (int m = 0; m < live; ++m) {
      const float b = back_[m];
      const float f1 = f - k_[m] * b;
      const float b1 = b - k_[m] * f;
      energy_[m] = energy_[m] * 0.997F + ((f * f + b * b) * w + 0.001F);
      k_[m] = k_[m] + (f1 * b + b1 * f) * w / energy_[m];
      back_[m] = next;
      prediction_ = prediction_ + k_[m] * next;
      f = f1;
      next = b1;
    }
    if (live < order_) back_[live] = next;
  }

  int order_;
  float fast_ = 1024;
  float slow_ = 1024;
  float prediction_ = 0;
  float cross_ = 0;
  float power_ = 0;
  Floats energy_;
  Floats k_;
  Floats back_;
};

// Replaces the innovations of the plane before by this plane's.
Integers DecodeLatticePlane(LaneDecoder& coder, int order, std::span<const int32_t> shifts,
                            Floats& innovations) {
  const int frames = static_cast<int>(innovations.size());
  const int run = RoundUp(std::max(RoundUp(frames, kLanes) / kLanes, std::min(frames, 4096)), 4);
  std::vector<LatticeLane> lanes(kLanes, LatticeLane(order));
  Integers plane(frames);
  for (int t = 0; t < run; ++t) {
    std::vector<Forecast> forecasts(kLanes);
    for (int l = 0, i = t; i < frames; ++l, i += run) {
      const float unit = Float(1 << shifts[i / kStretch]);
      forecasts[l] = {lanes[l].Mean(innovations[i]) / unit, lanes[l].Scale() / unit};
    }
    const Integers values = coder.Step(forecasts, {4, true, {}});
    for (int l = 0, i = t; i < frames; ++l, i += run) {
      plane[i] = Wrap(int64_t{values[l]} << shifts[i / kStretch]);
      innovations[i] = lanes[l].Learn(Float(plane[i]), innovations[i], t);
    }
  }
  return plane;
}

}  // namespace

Planes DecodeLattice(Reader in, int plane_count, int frames) {
  const int order = in.Byte();
  Require(order == Clamp(order, 1, 32), "the order is out of range");
  const int stretches = PaddedLength(frames) / kStretch;
  const Integers shifts = ReadShifts(in.Block(), plane_count * stretches);
  LaneDecoder coder(in.Rest(), kLanes);
  Floats innovations(frames);
  Planes planes(plane_count);
  for (int i = 0; i < plane_count; ++i) {
    planes[i] =
        DecodeLatticePlane(coder, order, std::span(shifts).subspan(i * stretches), innovations);
  }
  coder.Finish();
  return planes;
}

}  // namespace reference::audio
