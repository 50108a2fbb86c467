#include "libcodec/core/wave/encoder/sample_kernels.h"

#include "libcodec/core/modelling/encoder/least_squares.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/core/wave/encoder/sample_kernels.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/wave/terms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::wave::HWY_NAMESPACE {

using modelling::kSampleLanes;

// Least squares reweighted by scale and error comes close to the coder's own likelihood.
template <typename F, Predictor kPredictor, int kReferences>
HWY_FLATTEN void SampleMean(const Channel& channel, const Step& step, int first_lane,
                            float* HWY_RESTRICT samples) {
  const Place place = step.place;
  using Here = Terms<F, kPredictor, kReferences>;
  COSETTE_KEEP_ROLLED for (int lane = first_lane; lane < first_lane + kSampleLanes;
                           lane += kLanesOf<F>) {
    const int index = place.index + lane;
    const Here terms(channel, index);
    const F mean = Load<F>(step.means + lane);
    const F error = Load<F>(channel.values + index) - Clamp(mean, 0, channel.highest);
    const F scale = Load<F>(step.scales + lane) + 0.2F;
    const F weight =
        IfPixel(place, lane, 1.0F / Sqrt(scale * scale + error * error * 0.15F), Splat<F>(0));

    float* row = samples + lane - first_lane;
    const auto write = [&](F term) HWY_ATTR {
      Store(std::exchange(row, row + kSampleLanes), term * weight);
    };
    terms.ForMean(write, [&](F gate, const F* taps) HWY_ATTR {
      for (int k = 0; k < Here::kCounts.gated_taps(); ++k) write(gate * taps[k]);
    });
    // This is the value, except where that is clipped: there a mean beyond it was no error.
    write(mean + error - terms.base());
  }
}

template <typename F, Predictor kPredictor, int kReferences>
HWY_FLATTEN void SampleScale(const Channel& channel, const Step& step, int first_lane,
                             float* HWY_RESTRICT samples) {
  const Place place = step.place;
  COSETTE_KEEP_ROLLED for (int lane = first_lane; lane < first_lane + kSampleLanes;
                           lane += kLanesOf<F>) {
    const int index = place.index + lane;
    const F mean = Load<F>(step.means + lane);
    float* row = samples + lane - first_lane;
    const auto write = [&](F term)
                           HWY_ATTR { Store(std::exchange(row, row + kSampleLanes), term); };
    const auto [low, high] = CellOf(channel, Load<F>(channel.values + index), mean);
    write(low);
    write(high);
    write(IfPixel(place, lane, Splat<F>(1), Splat<F>(0)));
    write(Splat<F>(1));
    Terms<F, kPredictor, kReferences>(channel, index).ForScale(mean, [&](F term) HWY_ATTR {
      write(term * (1 / kUnitsPerOctave));
    });
  }
}

template <typename F, int kReferences>
SampleKernels SampleKernelsWith(Predictor predictor) {
  // All have the same scale terms.
  return {predictor == Predictor::kWide    ? SampleMean<F, Predictor::kWide, kReferences>
          : predictor == Predictor::kGated ? SampleMean<F, Predictor::kGated, kReferences>
                                           : SampleMean<F, Predictor::kLinear, kReferences>,
          SampleScale<F, Predictor::kLinear, std::min(kReferences, 1)>};
}

template <typename F = Floats>
SampleKernels SampleKernelsFor(Predictor predictor, int references) {
  if (references == 0) return SampleKernelsWith<F, 0>(predictor);
  return references == 1 ? SampleKernelsWith<F, 1>(predictor) : SampleKernelsWith<F, 2>(predictor);
}

}  // namespace cosette::image::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::wave {

SampleKernels SelectSampleKernels(Predictor predictor, int references) {
  return COSETTE_DISPATCH(SampleKernelsFor)(predictor, references);
}

}  // namespace cosette::image::wave
#endif
