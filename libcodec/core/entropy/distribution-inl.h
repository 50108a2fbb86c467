// The vector form of distribution.h, one distribution in each lane.

#if defined(COSETTE_ENTROPY_DISTRIBUTION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_ENTROPY_DISTRIBUTION_INL_H
#undef COSETTE_ENTROPY_DISTRIBUTION_INL_H
#else
#define COSETTE_ENTROPY_DISTRIBUTION_INL_H
#endif

#include "libcodec/core/entropy/distribution.h"
#include "libtransform/simd/paired-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::entropy::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

// Slot numbers are compared as the bits of floats near kRoundingBias, which saves converting them.
constexpr int32_t kSlotBias = std::bit_cast<int32_t>(kRoundingBias);

template <typename F>
struct LaneDistributions {
  IntsOf<F> centre;
  IntsOf<F> raw_bits;
  F offset;
  F spread;
};

template <Range kRange, typename F>
HWY_INLINE LaneDistributions<F> Distributions(F mean, F scale, Shape shape) {
  using I = IntsOf<F>;
  mean = Clamp(mean, -MaxMean(kRange), MaxMean(kRange));
  scale = Clamp(scale, kMinScale, MaxScale(kRange));
  if constexpr (kRange == Range::kNarrow) {
    return {Splat<I>(0), Splat<I>(0), mean + 0.5F, scale * shape.width()};
  } else {
    const I centre = Truncate(mean);
    const I exponent = ShiftRight<23>(BitCast<I>(scale));
    const I raw_bits = Max(exponent - (127 + kRawExponent), 0);
    const F unit = BitCast<F>(ShiftLeft<23>(127 - raw_bits));
    return {centre, raw_bits, (mean - ToFloats(centre) + 0.5F) * unit,
            scale * unit * shape.width()};
  }
}

// kSlotBias + Distribution::SlotsBelow, for a symbol within the bounds.
template <typename F>
HWY_INLINE IntsOf<F> BiasedSlotsBelow(F symbol, F offset, F spread, F curvature) {
  const F x = symbol - offset;
  const F a = Abs(x);
  const F square = spread * spread;
  const F root = square / (square + a * (spread + curvature * a));
  const F tail = (root * root) * (root * root) * (0.5F * kValueSlots) + kRoundingBias;
  const F rest = (2 * kRoundingBias + kValueSlots) - tail;
  return BitCast<IntsOf<F>>(SelectIfNegative(x, tail, rest));
}

template <typename Mask, typename I>
HWY_INLINE I NoneIf(Mask beyond, I biased_slots) {
  return Select(beyond, Splat<I>(kSlotBias), biased_slots);
}
template <typename Mask, typename I>
HWY_INLINE I AllIf(Mask beyond, I biased_slots) {
  return Select(beyond, Splat<I>(kSlotBias + kValueSlots), biased_slots);
}

// The slots of a symbol that is within the bounds: kSlotBias + the first, and how many.
template <typename I>
struct Interval {
  I biased_start;
  I count;
};

template <typename F>
HWY_INLINE Interval<IntsOf<F>> IntervalOf(F symbol, F offset, F spread, Shape shape,
                                          Bounds bounds) {
  const F curvature = Splat<F>(shape.curvature());
  const auto low = NoneIf(symbol == static_cast<float>(bounds.lowest),
                          BiasedSlotsBelow(symbol, offset, spread, curvature));
  const auto high = AllIf(symbol == static_cast<float>(bounds.highest),
                          BiasedSlotsBelow(symbol + 1.0F, offset, spread, curvature));
  return {low, high - low};
}

// The vector form of PackInterval.
template <typename I>
HWY_INLINE I PackIntervals(I start, I count) {
  return start | ShiftLeft<16>(count - 1);
}

// The lowest `count` bits, for counts up to 30.
template <typename I>
HWY_INLINE I LowMask(I count) {
  return (Splat<I>(1) << count) - 1;
}

}  // namespace cosette::entropy::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
