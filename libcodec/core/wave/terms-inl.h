// The terms whose weighted sums are a pixel's mean and the logarithm of its scale.
//
// The mean is the pixel to the north plus a sum of differences from it, so flat areas are predicted
// exactly whatever the weights. The gated predictor also multiplies the nearest differences by
// measures of edge direction, activity and colour slope: the filter then changes from pixel to
// pixel, yet one least-squares fit still finds all its weights.

#if defined(COSETTE_WAVE_TERMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_WAVE_TERMS_INL_H
#undef COSETTE_WAVE_TERMS_INL_H
#else
#define COSETTE_WAVE_TERMS_INL_H
#endif

#include "libcodec/core/wave/channel.h"
#include "libtransform/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::wave::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

constexpr int kOwnTaps[] = {
    kWest, kNorthEast, kNorthWest, 2 * kWest, 2 * kNorth, kNorthEast + kNorth, kNorthWest + kWest,
    kNorthWest + kNorth, 2 * kNorthEast, 2 * kNorthWest, 3 * kWest, 3 * kNorth,
    // Only for the wide predictor. The wavefront has also passed some pixels of the row below.
    WaveOffset(-1, -3), WaveOffset(1, -3), WaveOffset(-3, -1), WaveOffset(-3, 1),
    WaveOffset(-2, -3), WaveOffset(2, -3), WaveOffset(-3, -2), WaveOffset(3, -2), WaveOffset(0, -4),
    WaveOffset(-4, 0), WaveOffset(-1, -4), WaveOffset(1, -4), WaveOffset(-4, -1), WaveOffset(-4, 1),
    WaveOffset(-3, -3), WaveOffset(3, -3), WaveOffset(-2, -4), WaveOffset(2, -4),
    WaveOffset(-4, -2), WaveOffset(-3, -4)};
// A reference is complete, so its taps surround the pixel.
constexpr int kReferenceTaps[] = {
    0, kWest, kNorthEast, kNorthWest, kEast, kSouth, 2 * kWest, 2 * kNorth, kSouth + kWest,
    kSouth + kEast,
    // Only for the wide predictor.
    WaveOffset(2, 0), WaveOffset(-1, -2), WaveOffset(1, -2), WaveOffset(-2, -1), WaveOffset(2, -1),
    WaveOffset(-2, 1), WaveOffset(-2, -2), WaveOffset(2, -2), WaveOffset(0, -3), WaveOffset(-3, 0),
    WaveOffset(3, 0), WaveOffset(-1, -3), WaveOffset(1, -3), WaveOffset(-3, -1), WaveOffset(3, -1),
    WaveOffset(-3, 1)};

// `value` in the lanes that have a pixel, `otherwise` in the idle ones.
template <typename F>
HWY_INLINE F IfPixel(Place place, int lane, F value, F otherwise) {
  if (place.limits == nullptr) return value;
  return Select(Load<F>(&kLaneNumbers<float>[lane]) < Load<F>(place.limits + lane), value,
                otherwise);
}

// One plane around the pixels at hand.
template <typename F>
struct Around {
  HWY_INLINE F operator()(int offset) const { return Load<F>(centre + offset); }
  HWY_INLINE F Size(int offset) const { return Abs((*this)(offset)); }
  HWY_INLINE F Gap(int a, int b) const { return Abs((*this)(a) - (*this)(b)); }

  const float* centre;
};

// The reach of a value's cell, from its mean.
template <typename F>
struct Cell {
  F low;
  F high;
};

template <typename F>
HWY_INLINE Cell<F> CellOf(const Channel& channel, F value, F mean) {
  constexpr float kUnbounded = 1e9F;
  const F low = value - mean - 0.5F;
  const F high = value - mean + 0.5F;
  if (!channel.bounded) return {low, high};
  return {Select(value > 0.0F, low, Splat<F>(-kUnbounded)),
          Select(value < channel.highest, high, Splat<F>(kUnbounded))};
}

// LinearLog2 without its last multiplication, which is exact and can wait.
constexpr float kUnitsPerOctave = 0x1p23F;
template <typename F>
HWY_INLINE F LogUnits(F values) {
  return ToFloats(BitCast<IntsOf<F>>(values) - kBitsOfOne);
}

// From -1 to 1; near 0 where both are small.
template <typename F>
HWY_INLINE F Balance(F a, F b, float softness) {
  return (a - b) / (a + b + softness);
}

template <typename F, Predictor kPredictor, int kReferences>
class Terms {
 public:
  static constexpr TermCounts kCounts = CountTerms(kPredictor, kReferences);

  HWY_INLINE Terms(const Channel& channel, int index)
      : channel_(channel), index_(index), own_{channel.values + index} {}

  HWY_INLINE F base() const { return own_(kNorth); }

  // Calls take(term) for each term outside the gates, then take_gated(gate, taps) for each gate.
  template <typename Take, typename TakeGated>
  HWY_INLINE void ForMean(Take take, TakeGated take_gated) const {
    if constexpr (kPredictor == Predictor::kQuick) {
      if constexpr (kReferences > 0) take(Reference(0, 0));
      take(Colour(kWest));
      take(Colour(kNorthWest));
    }
    Taps<kCounts.own_taps, kCounts.reference_taps>(take);
    Unrolled<kCounts.residual_taps>([&](int r) HWY_ATTR { take(ReferenceResiduals(r)(0)); });
    if constexpr (kCounts.gates > 0) {
      // Small steps are often noise or quantisation, and then want other weights than edges do.
      Unrolled<kCounts.clipped_taps>([&](int k)
                                         HWY_ATTR { take(Clamp(Colour(kOwnTaps[k]), -2, 2)); });
      F taps[kCounts.gated_taps()];
      F* next = taps;
      Taps<kCounts.gated_own_taps, kCounts.gated_reference_taps>([&](F tap)
                                                                     HWY_ATTR { *next++ = tap; });
      F gates[kCounts.gates];
      Gates(gates);
      Unrolled<kCounts.gates>([&](int k) HWY_ATTR { take_gated(gates[k], taps); });
    }
  }

  // Calls take(term) for each term but the first, which is 1. They are in LogUnits.
  template <typename Take>
  HWY_INLINE void ForScale(F mean, Take take) const {
    const Around<F> errors{channel_.residuals + index_};
    if constexpr (kPredictor == Predictor::kQuick) {
      take(LogUnits(errors.Size(kWest) + errors.Size(kNorth) + errors.Size(kNorthEast) + 0.5F));
      return;
    }
    take(LogUnits(errors.Size(kWest) + errors.Size(kNorth) +
                  (errors.Size(kNorthWest) + errors.Size(kNorthEast)) * 0.625F + 0.5F));
    if constexpr (kReferences > 0) take(LogUnits(ReferenceResiduals(0).Size(0) + 0.5F));
    take(LogUnits(errors.Size(2 * kWest) + errors.Size(2 * kNorth) +
                  errors.Size(kNorthEast + kNorth) + errors.Size(kNorthWest + kWest) +
                  errors.Size(kNorthWest + kNorth) + errors.Size(2 * kNorthEast) + 1.0F));
    take(LogUnits(errors.Size(3 * kWest) + errors.Size(3 * kNorth) + errors.Size(2 * kNorthWest) +
                  errors.Size(WaveOffset(3, -2)) + errors.Size(WaveOffset(-4, -1)) +
                  errors.Size(WaveOffset(2, -4)) + 1.0F));
    take(LogUnits(own_.Gap(kWest, kNorthWest) + own_.Gap(kNorthWest, kNorth) +
                  own_.Gap(kNorthEast, kNorth) + 0.5F));
    const F step = mean - base();
    take(LogUnits(Abs(step - Own(kWest)) + Abs(step) + 0.25F));
    take(LogUnits(Abs(mean) + 8.0F) - 6 * kUnitsPerOctave);
    if constexpr (kReferences > 0) {
      const Around<F> before = ReferenceResiduals(0);
      take(LogUnits(before.Size(kEast) + before.Size(kSouth) + 0.75F));
      take(LogUnits(Abs(Colour(kWest) - Colour(kNorthWest)) + Abs(Colour(kNorthWest)) +
                    Abs(Colour(kNorthEast)) + 0.5F));
      const F colour_step = step - Reference(0, 0);
      take(LogUnits(Abs(colour_step - Colour(kWest)) + Abs(colour_step) + 0.25F));
    }
  }

  // Differences from the north: in this channel, in a reference, and in this channel less the
  // latest reference.
  HWY_INLINE F Own(int offset) const { return own_(offset) - base(); }
  HWY_INLINE F Reference(int r, int offset) const {
    const Around<F> plane{channel_.reference_values[r] + index_};
    return plane(offset) - plane(kNorth);
  }
  HWY_INLINE F Colour(int offset) const {
    if constexpr (kReferences == 0) return Own(offset);
    return Own(offset) - Reference(0, offset);
  }

 private:
  template <int kOwn, int kEachReference, typename Take>
  HWY_INLINE void Taps(Take take) const {
    Unrolled<kOwn>([&](int k) HWY_ATTR { take(Own(kOwnTaps[k])); });
    Unrolled<kReferences>([&](int r) HWY_ATTR {
      Unrolled<kEachReference>([&](int k) HWY_ATTR { take(Reference(r, kReferenceTaps[k])); });
    });
  }

  HWY_INLINE Around<F> ReferenceResiduals(int r) const {
    return {channel_.reference_residuals[r] + index_};
  }

  HWY_INLINE void Gates(F* gates) const {
    F across, down, rising, falling;
    if constexpr (kReferences == 0) {
      const Around<F>& p = own_;
      across = p.Gap(kWest, 2 * kWest) + p.Gap(kNorthWest, kNorth) + p.Gap(kNorthEast, kNorth);
      down = p.Gap(kWest, kNorthWest) + p.Gap(2 * kNorth, kNorth) +
             p.Gap(kNorthEast, kNorthEast + kNorth);
      rising =
          p.Gap(kWest, kNorth) + p.Gap(kNorthEast + kNorth, kNorth) + p.Gap(2 * kWest, kNorthWest);
      falling = p.Gap(kWest, kNorthWest + kWest) + p.Gap(kNorthWest + kNorth, kNorth) +
                p.Gap(kNorthEast, 2 * kNorth);
      gates[3] = Balance(p.Gap(kWest, kNorthWest), p.Gap(kNorthWest, kNorth), 6);
    } else {
      const Around<F> p{channel_.reference_values[kReferences - 1] + index_};
      across = p.Gap(0, kWest) + p.Gap(0, kEast) + p.Gap(kNorthWest, kNorth);
      down = p.Gap(0, kNorth) + p.Gap(0, kSouth) + p.Gap(kWest, kNorthWest);
      rising = p.Gap(0, kNorthEast) + p.Gap(0, kSouth + kWest) + p.Gap(kWest, kNorth);
      falling = p.Gap(0, kNorthWest) + p.Gap(0, kSouth + kEast) + p.Gap(kEast, kNorth);
      gates[3] = ColourSlope();
      const F west = Colour(kWest);
      gates[4] =
          Balance(Abs(Colour(kNorthWest)) + Abs(Colour(kNorthEast)) + Abs(Colour(2 * kWest) - west),
                  (Abs(west - Colour(kNorthWest)) + Abs(Colour(2 * kNorth))) * 1.5F, 3);
    }
    gates[0] = Balance(across, down, 6);
    gates[1] = Balance(rising, falling, 6);
    gates[2] = (across + down) / (across + down + 24.0F) - 0.5F;
  }

  // How much faster than the latest reference this channel changes nearby: a shrunk regression.
  HWY_INLINE F ColourSlope() const {
    const F x[] = {Reference(0, kWest), Reference(0, kNorthEast),
                   Reference(0, kWest) - Reference(0, kNorthWest)};
    const F y[] = {Colour(kWest), Colour(kNorthEast), Colour(kWest) - Colour(kNorthWest)};
    const auto dot = [](const F* a, const F* b)
                         HWY_ATTR { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; };
    return dot(x, y) / (dot(x, x) + dot(y, y) * 0.25F + 30.0F);
  }

  const Channel& channel_;
  int index_;
  Around<F> own_;
};

}  // namespace cosette::image::wave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
