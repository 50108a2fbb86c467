#include "libcodec/methods/integer_taps/encoder/step_encoder.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/integer_taps/encoder/step_encoder.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/entropy/distribution-inl.h"
#include "libcodec/methods/integer_taps/terms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::taps::HWY_NAMESPACE {

using namespace entropy::HWY_NAMESPACE;

template <typename One = Floats>
HWY_FLATTEN void EncodeStep(entropy::LaneEncoder& coder, const Step& step) {
  using F = AbreastOf<One, kWaveLanes, kLanesOf<One> == kMostLanes ? 4 : 2>;
  int32_t* row = coder.AddRow();
  using I = IntsOf<F>;
  const entropy::Shape shape = step.shape;
  const entropy::Bounds bounds{0, step.highest};
  // An empty interval is negative.
  auto empties = OrTogether(Splat<I>(0));
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const F spread = ScalesOf<F>(step, lane, shape.width());
    const auto [start, count] = IntervalOf<F>(Load<F>(step.ranks + lane),
                                              MeansOf<F>(step, lane, 0.5F), spread, shape, bounds);
    I interval = PackIntervals(start - kSlotBias, count);
    if (step.limits != nullptr)
      interval = Select(spread > 0.0F, interval, Splat<I>(entropy::kIdleInterval));
    Store(row + lane, interval);
    empties = empties | OrTogether(interval);
  }
  if (HWY_UNLIKELY(!AllFalse<IntsOf<One>>(empties < 0))) coder.AddEscapes(row, step.ranks);
}

}  // namespace cosette::image::taps::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::taps {

StepEncoder SelectStepEncoder() { return COSETTE_DISPATCH(EncodeStep); }

}  // namespace cosette::image::taps
#endif
