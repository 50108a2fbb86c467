#include "libcodec/methods/spatial/network_inputs.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/spatial/network_inputs.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/wave/terms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::spatial::HWY_NAMESPACE {

using namespace wave;
using namespace wave::HWY_NAMESPACE;

// How many of kOwnTaps show their values, and how many their errors.
constexpr int kValueTaps = 10;
constexpr int kErrorTaps = 7;
constexpr int kFarTaps[] = {3 * kWest,          3 * kNorth,        WaveOffset(3, -2),
                            WaveOffset(-3, -1), WaveOffset(1, -3), WaveOffset(-1, -3),
                            WaveOffset(2, -3)};
constexpr int kAdjacentTaps[] = {kWest, kNorth, kEast, kSouth};
constexpr int kCodedTaps[] = {kWest, kNorth, kNorthEast, kNorthWest};

// The rows of a batch's inputs. A plural is the first of several, one for each tap or term.
template <int kReferences>
struct Inputs {
  enum : int {
    kOne,
    kLogUnit,
    kMeanFraction,
    kBrightness,
    // The mean against the pixel to the north, then against the other neighbours.
    kNorthGap,
    kNeighbourGaps,
    kNorthError = kNeighbourGaps + kValueTaps,
    kNeighbourErrors,
    kScaleTerms = kNeighbourErrors + kErrorTaps,
    kCommonCount = kScaleTerms + CountTerms(Predictor::kGated, kReferences).scale - 1,

    // Without a reference.
    kFarGaps = kCommonCount,

    // With one or two. Around the pixel, the latest one's errors and slopes take turns.
    kReferenceError = kCommonCount,
    kReferenceErrorsAndSlopes,
    kPlainWestGap = kReferenceErrorsAndSlopes + 2 * std::size(kAdjacentTaps),

    // With two.
    kEarlierReferenceError,
    kEarlierReferenceGaps,

    // The rows from here on are zero.
    kCount = kReferences == 0   ? kFarGaps + std::size(kFarTaps)
             : kReferences == 1 ? kEarlierReferenceError
                                : kEarlierReferenceGaps + std::size(kCodedTaps)
  };
};
static_assert(Inputs<kMaxReferences>::kCount == kInputs);

// Nearly everything is relative to the predicted mean and in units of the predicted scale, so one
// set of weights serves every depth and contrast.
template <typename F, int kReferences>
HWY_FLATTEN void Describe(const Channel& channel, Place place, Batch& batch) {
  using Input = Inputs<kReferences>;
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const int index = place.index + lane;
    const Terms<F, Predictor::kGated, kReferences> terms(channel, index);
    const F mean = Load<F>(batch.means + lane);
    const F unit = Load<F>(batch.scales + lane) + kUnitFloor;
    const F per_unit = 0.5F / unit;
    const auto put = [&](int row, F input)
                         HWY_ATTR { Store(batch.inputs[row] + lane, Clamp(input, -4, 4)); };
    const auto put_size = [&](int row, F difference) HWY_ATTR { put(row, difference * per_unit); };

    put(Input::kOne, Splat<F>(1));
    put(Input::kLogUnit, LinearLog2(unit) * 0.5F);
    put(Input::kMeanFraction, (mean - Nearest(mean)) * per_unit * 2.0F);
    put(Input::kBrightness, mean * (2 / channel.highest) - 1.0F);
    const F step = mean - terms.base();
    F colour_step = step;
    if constexpr (kReferences > 0) colour_step = step - terms.Reference(0, 0);
    put_size(Input::kNorthGap, colour_step);
    Unrolled<kValueTaps>([&](int k) HWY_ATTR {
      put_size(Input::kNeighbourGaps + k, colour_step - terms.Colour(kOwnTaps[k]));
    });
    const Around<F> errors{channel.residuals + index};
    put_size(Input::kNorthError, errors(kNorth));
    Unrolled<kErrorTaps>(
        [&](int k) HWY_ATTR { put_size(Input::kNeighbourErrors + k, errors(kOwnTaps[k])); });
    int scale_row = Input::kScaleTerms;
    terms.ForScale(mean, [&](F term) HWY_ATTR {
      put(scale_row++, (term * (1 / kUnitsPerOctave) - LinearLog2(unit) - 1.0F) * 0.5F);
    });

    if constexpr (kReferences == 0) {
      Unrolled<std::size(kFarTaps)>(
          [&](int k) HWY_ATTR { put_size(Input::kFarGaps + k, step - terms.Own(kFarTaps[k])); });
    } else {
      const Around<F> before{channel.reference_values[0] + index};
      const Around<F> errors_before{channel.reference_residuals[0] + index};
      put_size(Input::kReferenceError, errors_before(0) * 0.5F);
      Unrolled<std::size(kAdjacentTaps)>([&](int k) HWY_ATTR {
        const int row = Input::kReferenceErrorsAndSlopes + 2 * k;
        put_size(row, errors_before(kAdjacentTaps[k]) * 0.5F);
        put_size(row + 1, (before(0) - before(kAdjacentTaps[k])) * 0.25F);
      });
      put_size(Input::kPlainWestGap, (step - terms.Own(kWest)) * 0.25F);
    }
    if constexpr (kReferences == 2) {
      put_size(Input::kEarlierReferenceError,
               Load<F>(channel.reference_residuals[1] + index) * 0.5F);
      const F from_first = step - terms.Reference(1, 0);
      Unrolled<std::size(kCodedTaps)>([&](int k) HWY_ATTR {
        const int tap = kCodedTaps[k];
        put_size(Input::kEarlierReferenceGaps + k,
                 from_first - (terms.Own(tap) - terms.Reference(1, tap)));
      });
    }
    for (int row = Input::kCount; row < kInputs; ++row) put(row, Splat<F>(0));
  }
}

template <typename F>
void Measure(const Channel& channel, const int32_t* ranks, Batch& batch) {
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const Cell<F> cell = CellOf(channel, Clamp(Load<F>(ranks + lane), 0, channel.highest),
                                Load<F>(batch.means + lane));
    Store(batch.low + lane, cell.low);
    Store(batch.high + lane, cell.high);
  }
}

template <typename F = Floats>
NetworkKernels NetworkKernelsFor(int references) {
  return {references == 0   ? Describe<F, 0>
          : references == 1 ? Describe<F, 1>
                            : Describe<F, 2>,
          Measure<F>};
}

}  // namespace cosette::image::spatial::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::spatial {

NetworkKernels SelectNetworkKernels(int references) {
  return COSETTE_DISPATCH(NetworkKernelsFor)(references);
}

std::array<float, kNetworkWeights> TrainedWeights(int references) {
  static constexpr int16_t kSteps[(wave::kMaxReferences + 1) * kNetworkWeights] = {
#include "libcodec/methods/spatial/trained_network.inc"
  };
  std::array<float, kNetworkWeights> weights;
  for (size_t i = 0; i < weights.size(); ++i) {
    weights[i] = kTrainedStep * static_cast<float>(kSteps[references * weights.size() + i]);
  }
  return weights;
}

}  // namespace cosette::image::spatial
#endif
