#include "libcodec/methods/integer_taps/encoder/samples.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/integer_taps/encoder/samples.cc"
#include <hwy/foreach_target.h>

#include "libcodec/methods/integer_taps/terms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::taps::HWY_NAMESPACE {

using modelling::kSampleLanes;
using modelling::ScaleFit;
using Rows = int16_t (*)[kWaveLanes];

// These two give the number of rows that they fill.
template <typename S, Predictor kPredictor, int kReferences>
HWY_FLATTEN HWY_NOINLINE int ListMeanTerms(const Step& step, Rows rows) {
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<S>) {
    const Terms<S, kPredictor, kReferences> terms(step.here + lane);
    Rows row = rows;
    terms.ForTaps([&](int source, S value)
                      HWY_ATTR { Store(*row++ + lane, value - terms.Value(source, kN)); });
    terms.ForShaped([&](S term) HWY_ATTR { Store(*row++ + lane, term); });
  }
  return CountTaps(kPredictor, kReferences).mean();
}

template <typename S, Predictor kPredictor, int kReferences>
HWY_FLATTEN HWY_NOINLINE int ListScaleTerms(const Step& step, Rows rows) {
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<S>) {
    Rows row = rows;
    Terms<S, kPredictor, kReferences>(step.here + lane)
        .ForScale(Within(Load<S>(step.means + lane), step.highest),
                  [&](S term) HWY_ATTR { Store(*row++ + lane, term); });
  }
  return CountTaps(kPredictor, kReferences).scale;
}

using List = int (*)(const Step&, Rows);

// Least squares reweighted by scale and error comes close to the coder's own likelihood.
template <typename F>
HWY_NOINLINE void SampleMean(const Step& step, List list, modelling::LeastSquares& fit) {
  alignas(64) int16_t rows[kMostMeanTerms][kWaveLanes];
  const int count = list(step, rows);
  float* samples = nullptr;
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    if (lane % kSampleLanes == 0) samples = fit.AddSamples();
    float* column = samples + lane % kSampleLanes;
    const F mean = MeansOf<F>(step, lane);
    const F error = Load<F>(step.ranks + lane) - Clamp(mean, 0, step.highest);
    const F scale = ScalesOf<F>(step, lane) + 0.2F;
    const F weight = SelectOrZero(scale > 0.2F, 1.0F / Sqrt(scale * scale + error * error * 0.15F));
    for (int k = 0; k < count; ++k)
      Store(column + k * kSampleLanes, Load<F>(rows[k] + lane) * weight);
    // This is the value, except where that is clipped: there a mean beyond it was no error.
    Store(column + count * kSampleLanes, (mean + error - Load<F>(step.here + kN + lane)) * weight);
  }
}

template <typename F>
HWY_NOINLINE void SampleScale(const Step& step, List list, ScaleFit& fit) {
  constexpr float kUnbounded = 1e9F;
  constexpr float kTermUnit = 1.0F / (kOne << kScaleWeightBits);
  alignas(64) int16_t rows[kMostScaleTerms][kWaveLanes];
  const int count = list(step, rows);
  float* samples = nullptr;
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    if (lane % kSampleLanes == 0) samples = fit.AddSamples();
    const auto put = [&](int row, F value) HWY_ATTR {
      Store(samples + row * kSampleLanes + lane % kSampleLanes, value);
    };
    const F value = Load<F>(step.ranks + lane);
    const F error = value - MeansOf<F>(step, lane);
    put(ScaleFit::kLow, Select(value > 0.0F, error - 0.5F, Splat<F>(-kUnbounded)));
    put(ScaleFit::kHigh,
        Select(value < static_cast<float>(step.highest), error + 0.5F, Splat<F>(kUnbounded)));
    put(ScaleFit::kUse, SelectOrZero(ScalesOf<F>(step, lane) > 0.0F, Splat<F>(1)));
    put(ScaleFit::kFirstTerm, Splat<F>(1.0F / kOne));
    for (int k = 0; k < count; ++k)
      put(ScaleFit::kFirstTerm + 1 + k, Load<F>(rows[k] + lane) * kTermUnit);
  }
}

template <typename F, Predictor kPredictor, int kReferences>
SampleKernels KernelsWith() {
  return {[](const Step& step, modelling::LeastSquares& fit) {
            SampleMean<F>(step, ListMeanTerms<ShortsOf<F>, kPredictor, kReferences>, fit);
          },
          [](const Step& step, ScaleFit& fit) {
            SampleScale<F>(step, ListScaleTerms<ShortsOf<F>, kPredictor, kReferences>, fit);
          }};
}

template <typename F = Floats>
SampleKernels SampleKernelsFor(Predictor predictor, int references) {
  using enum Predictor;
  if (predictor == kQuick)
    return references == 0 ? KernelsWith<F, kQuick, 0>() : KernelsWith<F, kQuick, 1>();
  if (references == 0) return KernelsWith<F, kLinear, 0>();
  return references == 1 ? KernelsWith<F, kLinear, 1>() : KernelsWith<F, kLinear, 2>();
}

}  // namespace cosette::image::taps::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::taps {

SampleKernels SelectSampleKernels(Predictor predictor, int references) {
  return COSETTE_DISPATCH(SampleKernelsFor)(predictor, references);
}

}  // namespace cosette::image::taps
#endif
