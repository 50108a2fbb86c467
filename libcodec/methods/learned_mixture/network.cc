#include "libcodec/methods/learned_mixture/network.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/learned_mixture/network.cc"
#include <hwy/foreach_target.h>

#include "libtransform/simd/shuffles-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::mixture::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

using Layer = Network::Layer;
using Table = Network::Table;
constexpr int kSamplePairs = kWaveLanes / 2;
constexpr float kNetworkOne = 1 << kNetworkBits;
// A negative value leaks through a rectifier at a sixteenth.
constexpr int kLeakBits = 4;

template <typename I>
HWY_INLINE I Pair(I low, I high) {
  return (low & 0xFFFF) | ShiftLeft<16>(high);
}
template <typename F>
HWY_INLINE IntsOf<F> Rounded(F values) {
  return BitCast<IntsOf<F>>(values * kNetworkOne + 0x1.8p23F) - std::bit_cast<int32_t>(0x1.8p23F);
}
template <typename I>
HWY_INLINE I Rescaled(I sum) {
  return Clamp(ShiftRight<kNetworkBits>(sum + (1 << (kNetworkBits - 1))), -32767, 32767);
}

// Element (row, inner) of a product's left factor.
struct Strided {
  const int32_t* data;
  ptrdiff_t row_stride;
  ptrdiff_t inner_stride;
};

// The sums of a block of kDown rows and kAcross vectors stay in registers. Calls finish(row,
// column, pair) for each two of its rows, with their vectors.
template <typename I, int kDown, int kAcross, typename Finish>
HWY_FLATTEN HWY_NOINLINE void Multiply(Strided left, const int32_t* right, int rows, int inner,
                                       int columns, Finish finish) {
  for (int top = 0; top < rows; top += kDown) {
    for (int column = 0; column < columns; column += kAcross * kLanesOf<I>) {
      I sums[kDown][kAcross];
      Unrolled<kDown * kAcross>([&](int k)
                                    HWY_ATTR { sums[k / kAcross][k % kAcross] = Splat<I>(0); });
      const int32_t* from_left = left.data + top * left.row_stride;
      const int32_t* from_right = right + column;
      COSETTE_KEEP_ROLLED for (int i = 0; i < inner;
                               ++i, from_left += left.inner_stride, from_right += columns) {
        Unrolled<kDown * kAcross>([&](int k) HWY_ATTR {
          AddPairProducts(sums[k / kAcross][k % kAcross],
                          Load<I>(from_right + k % kAcross * kLanesOf<I>),
                          Splat<I>(from_left[k / kAcross * left.row_stride]));
        });
      }
      Unrolled<kDown / 2>([&](int k) HWY_ATTR { finish(top + 2 * k, column, &sums[2 * k]); });
    }
  }
}

// Vectors of samples in a block.
template <typename I>
constexpr int kAcrossSamples = kLanesOf<I> == kMostLanes ? 4 : 2;

struct TableWriter {
  explicit TableWriter(Table& table)
      : by_units(table.by_units.data()), by_samples(table.by_samples.data()) {}

  template <typename I, int kAcross>
  HWY_INLINE void Put(int unit, int sample, const I (&upper)[kAcross],
                      const I (&lower)[kAcross]) const {
    Unrolled<kAcross>([&](int k) HWY_ATTR {
      Store(by_units + unit / 2 * kWaveLanes + sample + k * kLanesOf<I>, Pair(upper[k], lower[k]));
    });
    Unrolled<kAcross / 2>([&](int k) HWY_ATTR {
      int32_t* to = by_samples + unit * kSamplePairs + sample / 2 + k * kLanesOf<I>;
      Store(to, Pair(upper[2 * k], upper[2 * k + 1]));
      Store(to + kSamplePairs, Pair(lower[2 * k], lower[2 * k + 1]));
    });
  }

  int32_t* by_units;
  int32_t* by_samples;
};

template <typename F = Floats>
HWY_FLATTEN void FillTable(const Row* rows, int count, Table& table) {
  const TableWriter writer(table);
  for (int unit = 0; unit < count; unit += 2) {
    for (int sample = 0; sample < kWaveLanes; sample += 2 * kLanesOf<F>) {
      IntsOf<F> numbers[2][2];
      Unrolled<4>([&](int k) HWY_ATTR {
        numbers[k / 2][k % 2] =
            Rounded(Load<F>(rows[unit + k / 2].lanes + sample + k % 2 * kLanesOf<F>));
      });
      writer.Put(unit, sample, numbers[0], numbers[1]);
    }
  }
}

template <typename I, typename Finish>
HWY_INLINE void MultiplyForward(const Layer& layer, Finish finish) {
  Multiply<I, 4, kAcrossSamples<I>>({layer.forward.data(), 1, layer.to},
                                    layer.values.by_units.data(), layer.to, layer.from / 2,
                                    kWaveLanes, finish);
}

template <typename F = Floats>
void ForwardHidden(const Layer& layer, Table& next) {
  using I = IntsOf<F>;
  MultiplyForward<I>(layer,
                     [writer = TableWriter(next)](int unit, int sample, auto* pair) HWY_ATTR {
                       Unrolled<2 * kAcrossSamples<I>>([&](int k) HWY_ATTR {
                         I& sum = pair[k % 2][k / 2];
                         sum = Rescaled(sum);
                         sum = Max(sum, ShiftRight<kLeakBits>(sum));
                       });
                       writer.Put(unit, sample, pair[0], pair[1]);
                     });
}

template <typename F = Floats>
void ForwardLast(const Layer& layer, Row* outputs) {
  MultiplyForward<IntsOf<F>>(layer, [outputs](int unit, int sample, auto* pair) HWY_ATTR {
    Unrolled<2 * kAcrossSamples<F>>([&](int k) HWY_ATTR {
      Store(outputs[unit + k % 2].lanes + sample + k / 2 * kLanesOf<F>,
            ToFloats(Rescaled(pair[k % 2][k / 2])) * (1 / kNetworkOne));
    });
  });
}

// Finds the slopes of the layer before.
template <typename F = Floats>
void Backward(const Layer& layer, Table& slopes) {
  using I = IntsOf<F>;
  const auto finish = [writer = TableWriter(slopes), values = layer.values.by_units.data()](
                          int unit, int sample, auto* pair) HWY_ATTR {
    Unrolled<2 * kAcrossSamples<I>>([&](int k) HWY_ATTR {
      I& sum = pair[k % 2][k / 2];
      const I read = Load<I>(values + unit / 2 * kWaveLanes + sample + k / 2 * kLanesOf<I>);
      sum = Rescaled(Select((read << (k % 2 == 0 ? 16 : 0)) < 0, ShiftRight<kLeakBits>(sum), sum));
    });
    writer.Put(unit, sample, pair[0], pair[1]);
  };
  Multiply<I, 4, kAcrossSamples<I>>({layer.backward.data(), layer.to / 2, 1},
                                    layer.slopes.by_units.data(), layer.from, layer.to / 2,
                                    kWaveLanes, finish);
}

// Gradient ascent, each weight's step divided by the root of its energy.
template <typename F = Floats>
void Adjust(Layer& layer, float share, float rate) {
  using I = IntsOf<F>;
  constexpr float kLeastEnergy = 0x1p34F;
  alignas(64) int32_t slopes[kSamplePairs * kWidths[1]];
  Transpose<F>(layer.slopes.by_samples.data(), kSamplePairs, layer.to, kSamplePairs, slopes,
               layer.to);
  const auto adjust = [=, weights = layer.weights.data(), energies = layer.energies.data()](
                          int index, I sum) HWY_ATTR {
    const F slope = ToFloats(sum);
    const F energy =
        Load<F>(energies + index) * (1 - share) + (slope * slope + kLeastEnergy) * share;
    // About one over the root.
    const F gain = BitCast<F>(kBitsOfOne / 2 * 3 - ShiftRight<1>(BitCast<I>(energy)));
    const F weight = Clamp(Load<F>(weights + index) + slope * rate * gain, -8, 8);
    Store(energies + index, energy);
    Store(weights + index, weight);
    return Rounded(weight);
  };
  const auto finish = [adjust, to = layer.to, forward = layer.forward.data()]<int kAcross>(
                          int unit, int column, I(*pair)[kAcross]) HWY_ATTR {
    Unrolled<kAcross>([&](int k) HWY_ATTR {
      const int next = column + k * kLanesOf<I>;
      Store(forward + unit / 2 * to + next,
            Pair(adjust(unit * to + next, pair[0][k]), adjust((unit + 1) * to + next, pair[1][k])));
    });
  };
  const Strided left{layer.values.by_samples.data(), kSamplePairs, 1};
  Multiply<I, kLanesOf<F> == kMostLanes ? 8 : 4, 2>(left, slopes, layer.from, kSamplePairs,
                                                    layer.to, finish);
}

template <typename F = Floats>
void RoundBackward(Layer& layer) {
  const float* weights = layer.weights.data();
  int32_t* backward = layer.backward.data();
  for (int k = 0, end = layer.from * layer.to / 2; k < end; k += kLanesOf<F>) {
    Store(backward + k, Pair(Rounded(LoadAlternate<F, 0>(weights + 2 * k)),
                             Rounded(LoadAlternate<F, 1>(weights + 2 * k))));
  }
}

}  // namespace cosette::image::mixture::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::mixture {

void Network::Begin(std::span<const float> weights) {
  const auto make = [](Table& table, int units) {
    table.by_units.Reset(units * kWaveLanes / 2);
    table.by_samples.Reset(units * kWaveLanes / 2);
  };
  for (int k = 0; k < kLayers; ++k) {
    Layer& layer = layers_[k];
    layer.from = kWidths[k];
    layer.to = kWidths[k + 1];
    make(layer.values, layer.from);
    make(layer.slopes, layer.to);
    const int count = layer.from * layer.to;
    std::copy_n(weights.begin(), count, layer.weights.Reset(count));
    weights = weights.subspan(count);
    layer.energies.ResetToZero(count);
    layer.backward.Reset(count / 2);
    int32_t* forward = layer.forward.Reset(count / 2);
    const auto rounded = [&](int from, int to) {
      return HWY_NAMESPACE::Rounded(layer.weights[from * layer.to + to]);
    };
    for (int from = 0; from < layer.from; from += 2) {
      for (int to = 0; to < layer.to; ++to)
        *forward++ = HWY_NAMESPACE::Pair(rounded(from, to), rounded(from + 1, to)).raw;
    }
  }
  lessons_ = 0;
}

void Network::Forward() {
  COSETTE_DISPATCH(FillTable)(inputs_.data(), kInputs, layers_[0].values);
  for (int k = 0; k + 1 < kLayers; ++k)
    COSETTE_DISPATCH(ForwardHidden)(layers_[k], layers_[k + 1].values);
  COSETTE_DISPATCH(ForwardLast)(layers_.back(), outputs_.data());
}

void Network::Learn(float rate) {
  // The energy is a plain mean until it has so many lessons behind it.
  constexpr int kMemory = 256;
  lessons_ = std::min(lessons_ + 1, kMemory);
  COSETTE_DISPATCH(FillTable)(output_slopes_.data(), kOutputs, layers_.back().slopes);
  for (int k = kLayers - 1; k >= 0; --k) {
    Layer& layer = layers_[k];
    if (k > 0) {
      COSETTE_DISPATCH(RoundBackward)(layer);
      COSETTE_DISPATCH(Backward)(layer, layers_[k - 1].slopes);
    }
    COSETTE_DISPATCH(Adjust)
    (layer, 1 / static_cast<float>(lessons_), k + 1 == kLayers ? rate / 2 : rate);
  }
}

std::vector<float> Network::weights() const {
  std::vector<float> all;
  for (const Layer& layer : layers_)
    all.insert(all.end(), layer.weights.data(), layer.weights.data() + layer.weights.size());
  return all;
}

}  // namespace cosette::image::mixture
#endif
