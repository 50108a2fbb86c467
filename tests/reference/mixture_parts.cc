#include "tests/reference/mixture_parts.h"

namespace reference::wave {
namespace {

constexpr int kFilterTaps = 20;
constexpr std::array kStartWeights = {0.0F, -1.0F, -4.0F, -4.0F};
constexpr std::array kStartScales = {-0.5F, 0.5F, -1.5F, -1.5F};
constexpr std::array kReaches = {1.0F, 1.0F, 0.25F, 0.25F};

float Root(float a) {
  return 1 / (((a * a) * 0.0078125F + 0.0732421875F) * (a * a) + (a * 0.15625F + 1));
}

float Tail(float a) {
  const float root = Root(a);
  return (root * root) * (root * root) * 0.5F;
}

// F, D and S at one end of a pixel's interval.
struct PartEnd {
  explicit PartEnd(float unclamped) {
    const float t = Clamp(unclamped, -32.0F, 32.0F);
    const float a = std::abs(t);
    mass = t < 0 ? Tail(a) : 1 - Tail(a);
    by_shift = Tail(a) * Root(a) * ((a * a * 0.125F + 0.5859375F) * a + 0.625F);
    by_scale = by_shift * t;
  }

  float mass, by_shift, by_scale;
};

// P, M and Q.
struct PartInterval {
  PartInterval(float l, float h) {
    const bool mirrored = l + h > 0;
    const PartEnd low(mirrored ? -h : l);
    const PartEnd high(mirrored ? -l : h);
    mass = high.mass - low.mass;
    by_shift = mirrored ? -(low.by_shift - high.by_shift) : low.by_shift - high.by_shift;
    by_scale = low.by_scale - high.by_scale;
  }

  float mass, by_shift, by_scale;
};

}  // namespace

Mixture::Mixture(const MixtureInputs& inputs, const Floats& outputs, int top) : top_(top) {
  const auto c = [&](int j) { return Clamp(outputs[j], -12.0F, 12.0F); };
  const std::array anchors = {inputs.centre, inputs.centre, inputs.moved_west, inputs.moved_north};
  float filter = 0;
  for (int i = 0; i < kFilterTaps; ++i) filter += outputs[12 + i] * inputs.x[i];
  float sum = 0;
  for (int p = 0; p < 4; ++p) {
    float shift = c(4 + p) * kReaches[p];
    if (p < 2) shift += filter * 0.5F;
    parts_[p] = {Ex(c(p) + kStartWeights[p]), anchors[p] + shift * inputs.unit,
                 1 / (inputs.unit * Ex(c(8 + p) + kStartScales[p]) + 1.0F / 32)};
    sum += parts_[p].weight;
  }
  for (Part& part : parts_) part.weight /= sum;
}

float Mixture::Mean() const {
  float mean = 0;
  for (const Part& part : parts_) mean += part.weight * part.place;
  return mean;
}

int Mixture::Below(int k) const {
  if (k <= 0) return 0;
  if (k > top_) return kSymbolSlots;
  float sum = 0;
  for (const Part& part : parts_) {
    const float d = (static_cast<float>(k) - 0.5F) - part.place;
    const float t = Tail(std::min(std::abs(d) * part.inv, 32.0F));
    sum += (d < 0 ? t : 1 - t) * part.weight;
  }
  return static_cast<int>(std::trunc(sum * 32760 + 0.5F));
}

int Mixture::SymbolAt(int slot, int raw) const {
  int k = 0;
  for (int stride = 1 << 15; stride >= 1 << raw; stride /= 2) {
    if (Below(k + stride) <= slot) k += stride;
  }
  return k;
}

Floats Mixture::Slopes(const MixtureInputs& inputs, int value, int raw) const {
  const int k = value >> raw << raw;
  const int next = k + (1 << raw);
  const float low = k == 0 ? -1e9F : static_cast<float>(k) - 0.5F;
  const float high = next > top_ ? 1e9F : static_cast<float>(next) - 0.5F;
  std::vector<PartInterval> intervals;
  float total = 0x1p-30F;
  for (const Part& part : parts_) {
    intervals.emplace_back((low - part.place) * part.inv, (high - part.place) * part.inv);
    total += intervals.back().mass * part.weight;
  }
  Floats slopes(12 + kFilterTaps);
  std::array<float, 4> b{};
  for (int p = 0; p < 4; ++p) {
    const Part& part = parts_[p];
    const float share = part.weight / total;
    b[p] = share * intervals[p].by_shift * part.inv * inputs.unit;
    slopes[p] = (share * intervals[p].mass - part.weight) * 0.693147F;
    slopes[4 + p] = b[p] * kReaches[p];
    slopes[8 + p] = share * intervals[p].by_scale * (1 - part.inv * (1.0F / 32)) * 0.693147F;
  }
  for (int i = 0; i < kFilterTaps; ++i) {
    slopes[12 + i] = Clamp(b[0] + b[1], -4.0F, 4.0F) * 0.5F * inputs.x[i];
  }
  return slopes;
}

}  // namespace reference::wave
