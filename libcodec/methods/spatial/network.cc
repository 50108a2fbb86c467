#include "libcodec/methods/spatial/network.h"

#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/spatial/network.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/modelling/likelihood-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::spatial::HWY_NAMESPACE {

using namespace modelling::HWY_NAMESPACE;

constexpr float kLeak = 1.0F / 16;

// Element (row, inner) of a matrix's left factor.
template <int kRowStride, int kInnerStride>
struct Strided {
  float operator()(int row, int inner) const {
    return data[row * kRowStride + inner * kInnerStride];
  }
  const float* data;
};

// Calls finish(index, sum) for each element of the kRows x kColumns product, whose terms are added
// in the order of the inner index. The sums of a few rows stay in registers meanwhile.
template <typename F, int kRows, int kInner, int kColumns, typename Left, typename Finish>
HWY_FLATTEN HWY_NOINLINE void Multiply(Left left, const float* right, Finish finish) {
  constexpr int kAcross = std::min(kColumns / kLanesOf<F>, 2);
  constexpr int kDown = std::min(kRows, 8 / kAcross);
  for (int top = 0; top < kRows; top += kDown) {
    for (int column = 0; column < kColumns; column += kAcross * kLanesOf<F>) {
      F sums[kDown * kAcross];
      for (F& sum : sums) sum = Splat<F>(0);
      COSETTE_KEEP_ROLLED for (int inner = 0; inner < kInner; ++inner) {
        Unrolled<kDown * kAcross>([&](int k) HWY_ATTR {
          const F factor = Load<F>(right + inner * kColumns + column + k % kAcross * kLanesOf<F>);
          sums[k] = sums[k] + factor * left(top + k / kAcross, inner);
        });
      }
      Unrolled<kDown * kAcross>([&](int k) HWY_ATTR {
        finish((top + k / kAcross) * kColumns + column + k % kAcross * kLanesOf<F>, sums[k]);
      });
    }
  }
}

template <int kRows, int kColumns>
void Transpose(const float* from, float* to) {
  for (int row = 0; row < kRows; ++row) {
    for (int column = 0; column < kColumns; ++column)
      to[column * kRows + row] = from[row * kColumns + column];
  }
}

template <typename F = Floats>
void CorrectBatch(Network& network, const Batch& batch, float* means, float* scales) {
  const float* weights = network.weights.data();
  const auto rectify_into = [](float* layer) HWY_ATTR {
    return [layer](int index, F sum)
               HWY_ATTR { Store(layer + index, Select(sum > 0.0F, sum, sum * kLeak)); };
  };
  Multiply<F, kBatch, kInputs, kFirstLayer>(Strided<1, kBatch>{&batch.inputs[0][0]}, weights,
                                            rectify_into(&network.first[0][0]));
  Multiply<F, kBatch, kFirstLayer, kSecondLayer>(Strided<kFirstLayer, 1>{&network.first[0][0]},
                                                 weights + kSecondWeights,
                                                 rectify_into(&network.second[0][0]));
  alignas(64) float by_lane[kSecondLayer * kBatch];
  alignas(64) float outputs[kOutputs * kBatch];
  Transpose<kBatch, kSecondLayer>(&network.second[0][0], by_lane);
  Multiply<F, kOutputs, kSecondLayer, kBatch>(
      Strided<kSecondLayer, 1>{weights + kOutputWeights}, by_lane,
      [&](int index, F sum) HWY_ATTR { Store(outputs + index, Clamp(sum, -8, 8)); });
  for (int lane = 0; lane < kBatch; lane += kLanesOf<F>) {
    const F scale = Load<F>(batch.scales + lane);
    const F shift = Load<F>(outputs + lane) * (scale + kUnitFloor);
    const F new_scale =
        Max(scale * LinearExp2(Load<F>(outputs + kBatch + lane)), entropy::kMinScale);
    Store(network.shifts + lane, shift);
    Store(network.new_scales + lane, new_scale);
    Store(means + lane, Load<F>(batch.means + lane) + shift);
    Store(scales + lane, Select(scale > 0.0F, new_scale, scale));
  }
}

// Gradient ascent on the log-likelihood, each weight's step divided by the root of its energy.
// Leaves the slopes by the curvature in `bends`.
template <typename F = Floats>
void LearnBatch(Network& network, const Batch& batch, float rate, float* bends) {
  alignas(64) float output_slopes[kOutputs * kBatch];
  for (int lane = 0; lane < kBatch; lane += kLanesOf<F>) {
    const F scale = Load<F>(batch.scales + lane);
    const F shift = Load<F>(network.shifts + lane);
    const F new_scale = Load<F>(network.new_scales + lane);
    const Likelihood<F> likelihood =
        LikelihoodOf(Load<F>(batch.low + lane) - shift, Load<F>(batch.high + lane) - shift,
                     new_scale, network.shape());
    const auto if_active = [&](F slope) HWY_ATTR {
      return Select(scale > 0.0F, Clamp(slope, -4, 4), Splat<F>(0));
    };
    Store(output_slopes + lane, if_active(likelihood.by_mean * (scale + kUnitFloor) / new_scale));
    Store(output_slopes + kBatch + lane, if_active(likelihood.by_log_scale * kLn2));
    Store(bends + lane, if_active(likelihood.by_curvature));
  }

  float* weights = network.weights.data();
  const auto through = [](const float* layer, float* slopes) HWY_ATTR {
    return [layer, slopes](int index, F sum) HWY_ATTR {
      Store(slopes + index, Select(Load<F>(layer + index) > 0.0F, sum, sum * kLeak));
    };
  };
  alignas(64) float second_slopes[kBatch * kSecondLayer];
  alignas(64) float first_slopes[kBatch * kFirstLayer];
  alignas(64) float backwards[kSecondLayer * kFirstLayer];
  Multiply<F, kBatch, kOutputs, kSecondLayer>(Strided<1, kBatch>{output_slopes},
                                              weights + kOutputWeights,
                                              through(&network.second[0][0], second_slopes));
  Transpose<kFirstLayer, kSecondLayer>(weights + kSecondWeights, backwards);
  Multiply<F, kBatch, kSecondLayer, kFirstLayer>(Strided<kSecondLayer, 1>{second_slopes}, backwards,
                                                 through(&network.first[0][0], first_slopes));

  // The energy is a plain mean until it has kMemory lessons behind it.
  constexpr int kMemory = 256;
  constexpr float kLeastEnergy = 1.0F / 1024;
  network.lessons = std::min(network.lessons + 1, kMemory);
  const float share = 1 / static_cast<float>(network.lessons);
  const auto adjust = [&](int first) HWY_ATTR {
    return [weight = weights + first, energies = &network.energies[first], share, rate](
               int index, F slope) HWY_ATTR {
      const F energy =
          Load<F>(energies + index) * (1 - share) + (slope * slope + kLeastEnergy) * share;
      Store(energies + index, energy);
      Store(weight + index,
            Load<F>(weight + index) + slope * rate * LinearExp2(LinearLog2(energy) * -0.5F));
    };
  };
  Multiply<F, kInputs, kBatch, kFirstLayer>(Strided<kBatch, 1>{&batch.inputs[0][0]}, first_slopes,
                                            adjust(0));
  Multiply<F, kFirstLayer, kBatch, kSecondLayer>(Strided<1, kFirstLayer>{&network.first[0][0]},
                                                 second_slopes, adjust(kSecondWeights));
  Multiply<F, kOutputs, kBatch, kSecondLayer>(Strided<kBatch, 1>{output_slopes},
                                              &network.second[0][0], adjust(kOutputWeights));
}

}  // namespace cosette::image::spatial::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::spatial {

void Network::Begin(std::span<const float, kNetworkWeights> start, float start_curvature) {
  std::ranges::copy(start, weights.begin());
  energies.fill(0);
  curvature = entropy::Shape(start_curvature).curvature();
  lessons = 0;
}

void Network::Correct(const Batch& batch, float* means, float* scales) {
  COSETTE_DISPATCH(CorrectBatch)(*this, batch, means, scales);
}

void Network::Learn(const Batch& batch, float rate) {
  constexpr float kCurvatureRate = 1.0F / 32;
  alignas(64) std::array<float, kBatch> bends;
  COSETTE_DISPATCH(LearnBatch)(*this, batch, rate, bends.data());
  const float bend = std::accumulate(bends.begin(), bends.end(), 0.0F);
  curvature = entropy::Shape(curvature + kCurvatureRate * bend).curvature();
}

}  // namespace cosette::image::spatial
#endif
