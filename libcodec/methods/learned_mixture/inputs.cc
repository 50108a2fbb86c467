#include "libcodec/methods/learned_mixture/inputs.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/learned_mixture/inputs.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/wave/terms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::mixture::HWY_NAMESPACE {

using namespace wave;
using namespace wave::HWY_NAMESPACE;

// Nearest first. The wavefront has also passed some pixels of the row below.
constexpr int kNear[] = {
    WaveOffset(-1, 0),  WaveOffset(0, -1),  WaveOffset(-1, -1), WaveOffset(1, -1),
    WaveOffset(-2, 0),  WaveOffset(0, -2),  WaveOffset(1, -2),  WaveOffset(-2, -1),
    WaveOffset(-1, -2), WaveOffset(2, -2),  WaveOffset(-2, -2), WaveOffset(-3, 0),
    WaveOffset(0, -3),  WaveOffset(1, -3),  WaveOffset(-3, -1), WaveOffset(-1, -3),
    WaveOffset(3, -2),  WaveOffset(2, -3),  WaveOffset(-3, 1),  WaveOffset(-4, 0),
    WaveOffset(0, -4),  WaveOffset(-3, -2), WaveOffset(-2, -3), WaveOffset(3, -3),
    WaveOffset(-4, -1), WaveOffset(1, -4),  WaveOffset(-1, -4), WaveOffset(2, -4),
    WaveOffset(-4, 1),  WaveOffset(4, -3)};
// In a reference, which is complete.
constexpr int kRound[] = {WaveOffset(-1, 0), WaveOffset(0, -1), WaveOffset(-1, -1),
                          WaveOffset(1, -1), WaveOffset(1, 0),  WaveOffset(0, 1),
                          WaveOffset(-2, 0), WaveOffset(0, -2), WaveOffset(-1, 1),
                          WaveOffset(1, 1),  WaveOffset(2, 0),  WaveOffset(2, -1)};

// How many of those are used, by the number of references.
struct Share {
  int own;
  std::array<int, kMaxReferences> references;
};
constexpr Share kLocalShares[] = {{10, {}}, {6, {4, 0}}, {4, {4, 2}}};
// The network's inputs start with those that its filter has.
constexpr Share kFilterValues[] = {{12, {}}, {7, {6, 0}}, {6, {4, 4}}};
constexpr Share kFilterErrors[] = {{6, {}}, {4, {0, 0}}, {2, {0, 0}}};
constexpr Share kAllValues[] = {{30, {}}, {18, {12, 0}}, {14, {8, 8}}};
constexpr Share kAllErrors[] = {{30, {}}, {12, {12, 0}}, {10, {6, 6}}};

template <typename F = Floats>
void ListLanes(const Channel& channel, int references, const Step& step, Locals& locals) {
  std::ranges::copy(step.means, locals.mean.lanes);
  Row* term = locals.terms.data();
  const auto put = [&](const float* taps, const float* centre) HWY_ATTR {
    for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>)
      Store(term->lanes + lane, Load<F>(taps + lane) - Load<F>(centre + lane));
    ++term;
  };
  const Share& share = kLocalShares[references];
  for (int k = 0; k < share.own; ++k) put(channel.values + step.place.index + kNear[k], step.means);
  for (int r = 0; r < references; ++r) {
    const float* centre = channel.reference_values[r] + step.place.index;
    for (int k = 0; k < share.references[r]; ++k) put(centre + kRound[k], centre);
  }
}

// Nearly everything is relative to the predicted mean and in units of the predicted scale, so one
// set of weights serves every depth and contrast.
template <typename F = Floats>
HWY_FLATTEN void DescribeLanes(const Channel& channel, int references, const Step& step,
                               const Locals& locals, Anchors& anchors, Row* inputs) {
  using I = IntsOf<F>;
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const int index = step.place.index + lane;
    const F scale = Load<F>(step.scales + lane);
    const F unit = scale + kUnitFloor;
    const F log_unit = LinearLog2(unit);
    Row* row = inputs;
    const auto put = [&](F input) HWY_ATTR { Store(row++->lanes + lane, input); };
    // From -4 to 4.
    const auto put_size = [&](F difference) HWY_ATTR {
      put(difference / (unit * 2.0F + Abs(difference) * 0.25F));
    };
    const auto put_log = [&](F log) HWY_ATTR { put(Clamp((log - log_unit) * 0.5F, -4, 4)); };

    F shifts[kLocalFits];
    for (int k = 0; k < kLocalFits; ++k)
      shifts[k] = Clamp(Load<F>(locals.shifts[k].lanes + lane) / unit, -8, 8) * unit;
    const F centre = Load<F>(step.means + lane) + shifts[0] * 0.75F;
    const Around<F> own{channel.values + index};
    // How far the latest reference moves from a neighbour to the pixel.
    const auto moved = [&](int offset) HWY_ATTR {
      if (references == 0) return own(offset);
      const Around<F> before{channel.reference_values[0] + index};
      return own(offset) + before(0) - before(offset);
    };
    Store(anchors.scale.lanes + lane, scale);
    Store(anchors.places[0].lanes + lane, centre);
    Store(anchors.places[1].lanes + lane, moved(kWest));
    Store(anchors.places[2].lanes + lane, moved(kNorth));

    const auto describe = [&](const Share& values, const Share& values_done, const Share& errors,
                              const Share& errors_done) HWY_ATTR {
      for (int k = values_done.own; k < values.own; ++k) put_size(moved(kNear[k]) - centre);
      for (int k = errors_done.own; k < errors.own; ++k)
        put_size(Load<F>(channel.residuals + index + kNear[k]));
      for (int r = 0; r < references; ++r) {
        const Around<F> latest{channel.reference_values[0] + index};
        const Around<F> before{channel.reference_values[r] + index};
        for (int k = values_done.references[r]; k < values.references[r]; ++k) {
          const F slope = before(kRound[k]) - before(0);
          put_size(r == 0 ? slope * 0.25F : slope - (latest(kRound[k]) - latest(0)));
        }
        for (int k = errors_done.references[r]; k < errors.references[r]; ++k) {
          put_size(Load<F>(channel.reference_residuals[r] + index + kRound[k]) * 0.5F);
        }
      }
    };
    put_size(shifts[0] * 2.0F);
    put_size((shifts[1] - shifts[0]) * 2.0F);
    for (int r = 0; r < references; ++r) put_size(Load<F>(channel.reference_residuals[r] + index));
    describe(kFilterValues[references], {}, kFilterErrors[references], {});
    describe(kAllValues[references], kFilterValues[references], kAllErrors[references],
             kFilterErrors[references]);

    put(Splat<F>(1));
    put(Min(log_unit * 0.5F, 2));
    put(Clamp((centre - Nearest(Clamp(centre, -0x1p20F, 0x1p20F))) / unit, -2, 2));
    put(Clamp(centre * (2 / channel.highest) - 1.0F, -2, 2));
    for (int r = 0; r < references; ++r)
      put(Load<F>(channel.reference_values[r] + index) * (2 / channel.reference_highest[r]) - 1.0F);
    for (const auto& misses : locals.misses)
      put_log(LinearLog2(Load<F>(&misses[lane]) + Load<F>(&misses[lane + 1]) + 0.25F) - 1.0F);
    // Mosaics, halved colour and 8x8 blocks leave their marks.
    const I x = Load<I>(&locals.columns[lane]);
    const I y = Truncate(Load<F>(&kLaneNumbers<float>[lane]));
    for (const I place : {x, y, x ^ y}) put(ToFloats(place & 1) - 0.5F);
    for (const I place : {x, y}) put(SelectOrZero((place & 7) == 0, Splat<F>(1)));
    const auto put_scale_term = [&](F term)
                                    HWY_ATTR { put_log(term * (1 / kUnitsPerOctave) - 1.0F); };
    if (references == 0) {
      Terms<F, Predictor::kLinear, 0>(channel, index).ForScale(centre, put_scale_term);
    } else {
      Terms<F, Predictor::kLinear, 1>(channel, index).ForScale(centre, put_scale_term);
    }
  }
}

template <typename F = Floats>
void MeasureLanes(const Channel& channel, const Step& step, Locals& locals) {
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    const F scale = Load<F>(step.scales + lane);
    const F value = Clamp(Load<F>(step.ranks + lane), 0, channel.highest);
    const F mean = Load<F>(locals.mean.lanes + lane);
    // A mean beyond a clipped value was no error.
    const F error = value - Clamp(mean, 0, channel.highest);
    const F unit = scale + 0.5F;
    Store(locals.target.lanes + lane, error);
    Store(locals.gain.lanes + lane,
          SelectOrZero(scale > 0.0F, 1.0F / Sqrt(unit * unit + error * error * 0.125F)));
    for (int k = 0; k <= kLocalFits; ++k) {
      float* misses = &locals.misses[k][1 + lane];
      const F miss =
          Min(Abs(k == 0 ? error : error - Load<F>(locals.shifts[k - 1].lanes + lane)), 65536) +
          1.0F / 64;
      Store(misses, Select(scale > 0.0F, Load<F>(misses) * 0.75F + miss * 0.25F, Load<F>(misses)));
    }
  }
  for (auto& misses : locals.misses) misses[0] = misses[1];
}

}  // namespace cosette::image::mixture::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::mixture {

void ListLocalTerms(const wave::Channel& channel, int references, const wave::Step& step,
                    Locals& locals) {
  COSETTE_DISPATCH(ListLanes)(channel, references, step, locals);
}

void Describe(const wave::Channel& channel, int references, const wave::Step& step,
              const Locals& locals, Anchors& anchors, Row* inputs) {
  COSETTE_DISPATCH(DescribeLanes)(channel, references, step, locals, anchors, inputs);
}

void Measure(const wave::Channel& channel, const wave::Step& step, Locals& locals) {
  COSETTE_DISPATCH(MeasureLanes)(channel, step, locals);
}

}  // namespace cosette::image::mixture
#endif
