#include "libcodec/image/lossless/spatial/kernels.h"

#include "libcodec/modelling/scale_fit.h"
#include "libtransform/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/image/lossless/spatial/kernels.cc"
#include <hwy/foreach_target.h>

#include "libcodec/image/lossless/spatial/terms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::HWY_NAMESPACE {

using modelling::kSampleLanes;
using modelling::ScaleFit;

constexpr auto kLaneNumbers = [] {
  std::array<float, kWaveLanes> numbers{};
  for (int lane = 0; lane < kWaveLanes; ++lane) numbers[lane] = static_cast<float>(lane);
  return numbers;
}();

// `value` in the lanes that have a pixel, `otherwise` in the idle ones.
template <typename F>
HWY_INLINE F IfPixel(const float* limits, int lane, F value, F otherwise) {
  return Select(Load<F>(&kLaneNumbers[lane]) < Load<F>(limits + lane), value, otherwise);
}

template <typename F>
HWY_INLINE void PutOrRepeat(float* place, const float* limits, int lane, F value) {
  const F repeat =
      Select(Load<F>(limits + lane) < 0.0F, Load<F>(place + kWest), Load<F>(place + kNorthEast));
  Put(place, IfPixel(limits, lane, value, repeat));
}

template <typename F, Predictor kPredictor, int kReferences>
HWY_FLATTEN void Predict(const Channel& channel, const ChannelModel& model, int step,
                         float* HWY_RESTRICT means, float* HWY_RESTRICT scales) {
  using Here = Terms<F, kPredictor, kReferences>;
  const float* limits = channel.wave->limits(step);
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const Here terms(channel, step * kWavePitch + lane);
    const float* weight = model.mean_weights.data();
    // Terms go to the two sums in turn, which halves the chain of additions.
    F sum = Constant<F>(0);
    F other = terms.base();
    const auto add = [&](F product) HWY_ATTR { sum = std::exchange(other, sum + product); };
    terms.ForMean([&](F term) HWY_ATTR { add(term * *weight++); },
                  [&](F gate, const F* taps) HWY_ATTR {
                    F filtered = taps[0] * *weight++;
                    Unrolled<Here::kCounts.gated_taps() - 1>(
                        [&](int k) HWY_ATTR { filtered = filtered + taps[k + 1] * *weight++; });
                    add(gate * filtered);
                  });
    const F mean = sum + other;
    Put(means + lane, mean);

    weight = model.scale_weights.data();
    F log_scale = Constant<F>(*weight++);
    terms.ForScale(mean, [&](F term) HWY_ATTR { log_scale = log_scale + term * *weight++; });
    const F scale = Exp2(Within(log_scale, modelling::kMinLogScale, modelling::kMaxLogScale));
    Put(scales + lane, IfPixel(limits, lane, scale, Constant<F>(0)));
  }
}

template <typename F>
void CommitKnown(const Channel& channel, int step, const float* means, int32_t* ranks) {
  const Channel planes = channel;
  const float* limits = planes.wave->limits(step);
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const int index = step * kWavePitch + lane;
    const F value = Load<F>(planes.values + index);
    Put(ranks + lane, value);
    PutOrRepeat(planes.residuals + index, limits, lane,
                value - Within(Load<F>(means + lane), 0, planes.highest));
  }
  planes.wave->Wrap(planes.residuals, step);
}

template <typename F>
void CommitDecoded(const Channel& channel, int step, const float* means, const int32_t* ranks) {
  const Channel planes = channel;
  const float* limits = planes.wave->limits(step);
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const int index = step * kWavePitch + lane;
    const F value = Within(Load<F>(ranks + lane), 0, planes.highest);
    PutOrRepeat(planes.values + index, limits, lane, value);
    PutOrRepeat(planes.residuals + index, limits, lane,
                value - Within(Load<F>(means + lane), 0, planes.highest));
  }
  planes.wave->Wrap(planes.values, step);
  planes.wave->Wrap(planes.residuals, step);
}

template <typename F>
void FillIdle(const Wavefront& wave, float* plane) {
  for (int step = 0; step < wave.steps(); ++step) {
    if (!wave.all_busy(step)) {
      for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
        float* place = plane + step * kWavePitch + lane;
        PutOrRepeat(place, wave.limits(step), lane, Load<F>(place));
      }
    }
    wave.Wrap(plane, step);
  }
}

// The root of a sample's weight when nothing is known of its scale: less where the picture is busy.
template <typename F, typename Here>
HWY_INLINE F FirstGuessWeight(const Here& terms, F colour_step) {
  const F west = terms.Colour(kWest);
  const F north_west = terms.Colour(kNorthWest);
  const F activity = Magnitude(west - north_west) + Magnitude(north_west) +
                     Magnitude(terms.Colour(kNorthEast)) + Magnitude(colour_step) * 0.5F;
  return 3.0F / (activity + 2.0F);
}

// Least squares reweighted by scale and error comes close to the coder's own likelihood.
template <typename F, Predictor kPredictor, int kReferences>
HWY_FLATTEN void SampleMean(const Channel& channel, int step, int first_lane, const float* means,
                            const float* scales, float* HWY_RESTRICT samples) {
  using Here = Terms<F, kPredictor, kReferences>;
  for (int lane = first_lane; lane < first_lane + kSampleLanes; lane += kLanesOf<F>) {
    const int index = step * kWavePitch + lane;
    const Here terms(channel, index);
    F target = Load<F>(channel.values + index);
    F weight;
    if (means == nullptr) {
      weight = FirstGuessWeight(terms, terms.Colour(0));
    } else {
      // Where the value is clipped, a mean beyond it was no error.
      const F error = Load<F>(channel.residuals + index);
      const F scale = Load<F>(scales + index) + 0.2F;
      target = Load<F>(means + index) + error;
      weight = 1.0F / Root(scale * scale + error * error * 0.15F);
    }
    weight = IfPixel(channel.wave->limits(step), lane, weight, Constant<F>(0));

    float* row = samples + lane - first_lane;
    const auto write = [&](F term)
                           HWY_ATTR { Put(std::exchange(row, row + kSampleLanes), term * weight); };
    terms.ForMean(write, [&](F gate, const F* taps) HWY_ATTR {
      for (int k = 0; k < Here::kCounts.gated_taps(); ++k) write(gate * taps[k]);
    });
    write(target - terms.base());
  }
}

template <typename F, Predictor kPredictor, int kReferences>
HWY_FLATTEN void SampleScale(const Channel& channel, int step, int first_lane, const float* means,
                             float* HWY_RESTRICT samples) {
  constexpr float kUnbounded = 1e9F;
  for (int lane = first_lane; lane < first_lane + kSampleLanes; lane += kLanesOf<F>) {
    const int index = step * kWavePitch + lane;
    const F value = Load<F>(channel.values + index);
    const F mean = Load<F>(means + index);
    float* row = samples + lane - first_lane;
    const auto write = [&](F term) HWY_ATTR { Put(std::exchange(row, row + kSampleLanes), term); };
    F low = value - mean - 0.5F;
    F high = value - mean + 0.5F;
    if (channel.bounded) {
      low = Select(value > 0.0F, low, Constant<F>(-kUnbounded));
      high = Select(value < channel.highest, high, Constant<F>(kUnbounded));
    }
    write(low);
    write(high);
    write(IfPixel(channel.wave->limits(step), lane, Constant<F>(1), Constant<F>(0)));
    write(Constant<F>(1));
    Terms<F, kPredictor, kReferences>(channel, index).ForScale(mean, write);
  }
}

template <typename F, Predictor kPredictor, int kReferences>
constexpr SpatialKernels kKernels = {
    Predict<F, kPredictor, kReferences>, CommitKnown<F>, CommitDecoded<F>, FillIdle<F>,
    SampleMean<F, kPredictor, kReferences>,
    // The linear and gated predictors have the same scale terms.
    SampleScale<F, std::min(kPredictor, Predictor::kLinear), kReferences>};

template <typename F, Predictor kPredictor>
constexpr SpatialKernels kKernelsByReferences[] = {
    kKernels<F, kPredictor, 0>, kKernels<F, kPredictor, 1>, kKernels<F, kPredictor, 2>};

template <typename F = Floats>
SpatialKernels KernelsFor(Predictor predictor, int references) {
  constexpr const SpatialKernels* kTables[] = {kKernelsByReferences<F, Predictor::kQuick>,
                                               kKernelsByReferences<F, Predictor::kLinear>,
                                               kKernelsByReferences<F, Predictor::kGated>};
  return kTables[static_cast<int>(predictor)][references];
}

}  // namespace cosette::image::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image {

SpatialKernels SelectSpatialKernels(Predictor predictor, int references) {
  return COSETTE_DISPATCH_FORMULA(KernelsFor)(predictor, references);
}

}  // namespace cosette::image
#endif
