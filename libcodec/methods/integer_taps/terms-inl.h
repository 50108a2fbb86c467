// The terms whose weighted sums are a pixel's mean and its scale, in lanes of 16 bits.

#if defined(COSETTE_TAPS_TERMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_TAPS_TERMS_INL_H
#undef COSETTE_TAPS_TERMS_INL_H
#else
#define COSETTE_TAPS_TERMS_INL_H
#endif

#include "libcodec/methods/integer_taps/planes.h"
#include "libtransform/simd/shorts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::taps::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

constexpr int kW = Offset(-1, 0);
constexpr int kN = Offset(0, -1);
constexpr int kE = Offset(1, 0);
constexpr int kS = Offset(0, 1);
constexpr int kOwnTaps[] = {kW,          kN + kW,     kN + kE,     2 * kW,        2 * kN,
                            2 * kN + kE, kN + 2 * kW, 2 * kN + kW, 2 * (kN + kE), 2 * (kN + kW),
                            3 * kW,      3 * kN};
constexpr int kReferenceTaps[] = {0,  kW, kN + kW,     kN + kE,     2 * kW,  2 * kN,
                                  kE, kS, 2 * kN + kE, kN + 2 * kW, kS + kW, kS + kE};

template <typename F>
HWY_INLINE F MeansOf(const Step& step, int lane, float plus = 0) {
  return MulAdd(Load<F>(step.means + lane), Splat<F>(1.0F / kOne),
                Splat<F>(plus + 1.0F * kMiddle / kOne));
}
template <typename F>
HWY_INLINE F ScalesOf(const Step& step, int lane, float times = 1) {
  return Load<F>(step.scales + lane) * (times / kOne);
}

// The mean with kMiddle added back, within the ranks.
template <typename S>
HWY_INLINE S Within(S fixed_mean, int16_t highest) {
  return Clamp(fixed_mean, -kMiddle, static_cast<int16_t>(highest * kOne - kMiddle)) + kMiddle;
}

template <typename S, Predictor kPredictor, int kReferences>
class Terms {
 public:
  static constexpr TermCounts kCounts = CountTaps(kPredictor, kReferences);

  HWY_INLINE explicit Terms(const int16_t* here) : here_(here) {}

  // Source 0 is the channel itself, and the others are its references.
  HWY_INLINE S Value(int source, int offset) const { return At(source, kValues, offset); }

  // Calls take(source, value) for each tap; its term is the value less Value(source, kN).
  template <typename Take>
  HWY_INLINE void ForTaps(Take take) const {
    Unrolled<kCounts.own_taps>([&](int k) HWY_ATTR { take(0, Value(0, kOwnTaps[k])); });
    Unrolled<kReferences * kCounts.reference_taps>([&](int k) HWY_ATTR {
      const int source = 1 + k / kCounts.reference_taps;
      take(source, Value(source, kReferenceTaps[k % kCounts.reference_taps]));
    });
  }

  // Calls take(term) for the terms of the mean that are not linear.
  template <typename Take>
  HWY_INLINE void ForShaped(Take take) const {
    if constexpr (kCounts.shaped > 0) {
      const S west = Colour(kW);
      const S zero = Splat<S>(0);
      // The median edge detector.
      take(Min(Max(west - Colour(kN + kW), Min(west, zero)), Max(west, zero)));
      // Small steps are often noise or quantisation, and then want other weights than edges do.
      Unrolled<kCounts.shaped - 1>([&](int k)
                                       HWY_ATTR { take(Clamp(Colour(kOwnTaps[k]), -2, 2)); });
    }
  }

  HWY_INLINE S Trend(int source = 0) const {
    return Average(At(source, kTrend, kW), At(source, kTrend, kN + kE));
  }

  // Calls take(term) for each term of the scale. None is negative. `mean` is from Within.
  template <typename Take>
  HWY_INLINE void ForScale(S mean, Take take) const {
    const S nearest = Errors(0, kW, kN);
    take(nearest);
    take(Errors(0, kN + kW, kN + kE));
    take(Trend());
    if constexpr (kReferences > 0) take(At(1, kErrors, 0));
    if constexpr (kPredictor == Predictor::kQuick) return;

    const S west = Value(0, kW);
    const S north = Value(0, kN);
    const S corner = Value(0, kN + kW);
    const auto distance = [&](S a, S b) HWY_ATTR {
      return Average(Abs(mean - ShiftLeft<kFractionBits>(a)),
                     Abs(mean - ShiftLeft<kFractionBits>(b)));
    };
    take(Average(Errors(0, 2 * kW, 2 * kN), Errors(0, 2 * kN + kE, kN + 2 * kW)));
    take(Quarter(Abs(west - corner) + Abs(north - corner) + Abs(north - Value(0, kN + kE))));
    take(distance(north, west));
    take(Min(nearest, kOne));
    if constexpr (kReferences > 0) {
      take(Errors(1, kE, kS));
      take(Trend(1));
      take(Min(At(1, kErrors, 0), kOne));
      take(At(kReferences, kErrors, 0));
      const S slope = Colour(kN + kW);
      take(Quarter(Min(Abs(Colour(kW) - slope) + Abs(slope) + Abs(Colour(kN + kE)), 1023)));
      const S before = Value(1, 0);
      take(distance(Clamp(north + before - Value(1, kN), 0, 255),
                    Clamp(west + before - Value(1, kW), 0, 255)));
    }
  }

 private:
  HWY_INLINE S At(int source, Plane plane, int offset) const {
    return Load<S>(here_ + source * kToReference + plane * kPlanePitch + offset);
  }
  // A neighbour's difference from the north, less that in the latest reference.
  HWY_INLINE S Colour(int offset) const {
    const S own = Value(0, offset) - Value(0, kN);
    if constexpr (kReferences == 0) return own;
    return own - (Value(1, offset) - Value(1, kN));
  }
  HWY_INLINE S Errors(int source, int a, int b) const {
    return Average(At(source, kErrors, a), At(source, kErrors, b));
  }
  static HWY_INLINE S Quarter(S ranks) { return ShiftLeft<kFractionBits - 2>(ranks); }

  const int16_t* here_;
};

}  // namespace cosette::image::taps::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
