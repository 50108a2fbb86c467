// The parts of a lane decoder's step, for kernels: guessing a symbol, checking it, and advancing.

#if defined(COSETTE_ENTROPY_LANE_DECODER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_ENTROPY_LANE_DECODER_INL_H
#undef COSETTE_ENTROPY_LANE_DECODER_INL_H
#else
#define COSETTE_ENTROPY_LANE_DECODER_INL_H
#endif

#include "libcodec/core/entropy/distribution-inl.h"
#include "libcodec/core/entropy/lane_coder.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::entropy::HWY_NAMESPACE {

// For each mask of eight lanes, how many set lanes precede each lane.
inline constexpr auto kLaneRanks = [] {
  std::array<std::array<int32_t, 8>, 256> ranks{};
  for (unsigned mask = 0; mask < 256; ++mask) {
    for (int lane = 0; lane < 8; ++lane) ranks[mask][lane] = std::popcount(mask % (1U << lane));
  }
  return ranks;
}();

template <typename I, typename Mask>
HWY_INLINE uint64_t BitsOf(Mask mask) {
  if constexpr (kIsScalar<I>) {
    return mask ? 1 : 0;
  } else {
    uint8_t bits[8] = {};
    hn::StoreMaskBits(TagOf<I>(), mask, bits);
    return bits[0] | bits[1] << 8;
  }
}

// Spreads the first of `words` over the set lanes of `mask`. Highway 1.0 has no such op.
template <typename I, typename Mask>
HWY_INLINE I LoadWords(const uint16_t* words, [[maybe_unused]] Mask mask) {
  if constexpr (kLanesOf<I> == 1) {
    return Splat<I>(*words);
  } else {
    const TagOf<I> tag;
    const I packed = hn::PromoteTo(tag, hn::LoadU(hn::Rebind<uint16_t, TagOf<I>>(), words));
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    return I{_mm512_maskz_expand_epi32(mask.raw, packed.raw)};
#else
    return TableLookupLanes(packed, SetTableIndices(tag, kLaneRanks[BitsOf<I>(mask)].data()));
#endif
  }
}

template <typename I>
HWY_INLINE I Refill(I state, const uint16_t*& next_word) {
  if constexpr (kIsPaired<I>) {
    state.second = Refill(state.second, next_word);
    return {Refill(state.first, next_word), state.second};
  } else {
    const auto low = ShiftRightUnsigned<16>(state) == 0;
    next_word -= CountTrue<I>(low);
    return Select(low, ShiftLeft<16>(state) | LoadWords<I>(next_word, low), state);
  }
}

// To 12 bits or more. Only x86's estimate is that good.
template <typename F>
HWY_INLINE F InverseRoot(F values) {
  if constexpr (kIsPaired<F>) {
    return {InverseRoot(values.first), InverseRoot(values.second)};
  } else if constexpr (HWY_ARCH_X86 && kLanesOf<F> != 1) {
    return hn::ApproximateReciprocalSqrt(values);
  } else {
    return 1.0F / Sqrt(values);
  }
}

// Where the distribution with spread 1 reaches `slot`, closely enough to name the right symbol
// about 999 times in 1000. It is only a guess, so it may differ from one target to another.
// An escape's slot gives a NaN.
template <typename F>
HWY_INLINE F ApproximateQuantile(IntsOf<F> slot, float curvature) {
  const F side =
      MulAdd(ToFloats(slot), Splat<F>(2.0F / kValueSlots), Splat<F>(1.0F / kValueSlots - 1));
  const F inverse_root = InverseRoot(1.0F - Abs(side));
  const F discriminant = MulAdd(inverse_root * (4 * curvature), InverseRoot(inverse_root),
                                Splat<F>(1 - 4 * curvature));
  const F half = Splat<F>(0.5F / curvature);
  return CopySign(
      MulAdd(discriminant * half, InverseRoot(discriminant), Splat<F>(-0.5F / curvature)), side);
}

// For each lane, the slots of its symbol, and its slot's place among them.
struct Found {
  int32_t counts[kMaxLanes];
  int32_t rests[kMaxLanes];
};

template <typename I>
HWY_INLINE I NegativeIfWrong(I count, I rest) {
  return rest | ((count - 1) - rest);
}

// A bit for each lane whose slot is not among those of its symbol.
template <typename F>
HWY_INLINE uint64_t WrongLanes(const Found& found, int lanes) {
  using I = IntsOf<F>;
  uint64_t wrong = 0;
  for (int i = 0; i < lanes; i += kLanesOf<F>) {
    wrong |= BitsOf<I>(NegativeIfWrong(Load<I>(found.counts + i), Load<I>(found.rests + i)) < 0)
             << i;
  }
  return wrong;
}

template <typename I>
HWY_INLINE void Advance(LaneDecoder& decoder, const Found& found, int lanes) {
  const uint16_t* next_word = decoder.next_word;
  for (int i = lanes - kLanesOf<I>; i >= 0; i -= kLanesOf<I>) {
    int32_t* states = &decoder.states[i];
    const I upper = ShiftRightUnsigned<kSlotBits>(Load<I>(states)) * Load<I>(found.counts + i);
    Store(states, Refill(upper + Load<I>(found.rests + i), next_word));
  }
  decoder.next_word = next_word;
}

}  // namespace cosette::entropy::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
