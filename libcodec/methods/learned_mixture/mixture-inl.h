// The slots that a mixture gives to its symbols.

#if defined(COSETTE_MIXTURE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef COSETTE_MIXTURE_INL_H
#undef COSETTE_MIXTURE_INL_H
#else
#define COSETTE_MIXTURE_INL_H
#endif

#include "libcodec/core/entropy/distribution-inl.h"
#include "libcodec/methods/learned_mixture/mixture.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::mixture::HWY_NAMESPACE {

using namespace entropy::HWY_NAMESPACE;

// So many low bits of a rank go raw, which brings the scale of its symbol below 32.
template <typename F>
HWY_INLINE IntsOf<F> RawBits(F scale) {
  return Max(ShiftRight<23>(BitCast<IntsOf<F>>(scale)) - (127 + 4), 0);
}

// Each part is nearly normal, and its scale is about its mean absolute deviation. The mass beyond
// `a` scales on one side is half the fourth power of this: after Abramowitz and Stegun, 26.2.18.
constexpr float kTailTerms[] = {0.15625F, 0.0732421875F, 0.0078125F};
// The bound on `a` keeps denormals out.
constexpr float kFarthest = 32;
template <typename F>
HWY_INLINE F TailRoot(F a) {
  const F square = a * a;
  return 1.0F / ((square * kTailTerms[2] + kTailTerms[1]) * square + (a * kTailTerms[0] + 1.0F));
}

// The slots of the ranks below `rank`. Every operation is monotone.
template <typename F>
HWY_INLINE IntsOf<F> SlotsBelow(const Mixture& mixture, int lane, IntsOf<F> rank, int32_t highest) {
  using I = IntsOf<F>;
  const F edge = ToFloats(rank) - 0.5F;
  F mass = Splat<F>(0);
  for (int part = 0; part < kParts; ++part) {
    const F x = edge - Load<F>(mixture.means[part].lanes + lane);
    const F root =
        TailRoot(Min(Abs(x) * Load<F>(mixture.inverse_scales[part].lanes + lane), kFarthest));
    const F tail = (root * root) * (root * root) * 0.5F;
    mass = mass + Select(x < 0.0F, tail, 1.0F - tail) * Load<F>(mixture.weights[part].lanes + lane);
  }
  const I slots = Truncate(mass * static_cast<float>(entropy::kValueSlots) + 0.5F);
  return Select(rank > highest, Splat<I>(entropy::kValueSlots), SelectOrZero(rank > 0, slots));
}

}  // namespace cosette::image::mixture::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
