#include "libcodec/core/modelling/encoder/scale_fit.h"

#include "libcodec/core/modelling/log_scale.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/core/modelling/encoder/scale_fit.cc"
#include <hwy/foreach_target.h>

#include "libcodec/core/modelling/likelihood-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::modelling::HWY_NAMESPACE {

// Writes the least-squares problem whose solution is the next step for the weights, and adds the
// curvature's slopes, their squares and the samples' rough costs to the three rows of `totals`.
template <typename F = Floats>
void Score(const float* samples, std::span<const float> weights, ScaleFit::Link link,
           entropy::Shape shape, float* step, float* totals) {
  for (int lane = 0; lane < kSampleLanes; lane += kLanesOf<F>) {
    const auto row = [&](size_t index)
                         HWY_ATTR { return Load<F>(samples + index * kSampleLanes + lane); };
    F sum = Splat<F>(0);
    for (size_t k = 0; k < weights.size(); ++k) {
      sum = sum + row(ScaleFit::kFirstTerm + k) * weights[k];
    }
    const bool linear = link == ScaleFit::Link::kLinear;
    const F scale =
        linear ? Max(sum, entropy::kMinScale) : LinearExp2(Clamp(sum, kMinLogScale, kMaxLogScale));
    const Likelihood<F> likelihood =
        LikelihoodOf(row(ScaleFit::kLow), row(ScaleFit::kHigh), scale, shape);
    const F use = row(ScaleFit::kUse);
    const F slope = likelihood.by_log_scale * kLn2;
    // Half observed and half expected information: the first alone is noisy, and the second alone
    // overshoots where outliers are many.
    const F root =
        Sqrt(slope * slope * 0.5F + Clamp((1.0F - likelihood.probability) * 0.5F, 0, 0.3F) + 1e-4F);
    const F gain = linear ? root * use / (scale * kLn2) : root * use;
    for (size_t k = 0; k < weights.size(); ++k) {
      Store(step + k * kSampleLanes + lane, row(ScaleFit::kFirstTerm + k) * gain);
    }
    Store(step + weights.size() * kSampleLanes + lane, slope / root * use);
    const F bend = likelihood.by_curvature * use;
    float* sums = totals + lane;
    Store(sums, Load<F>(sums) + bend);
    Store(sums + kSampleLanes, Load<F>(sums + kSampleLanes) + bend * bend);
    Store(sums + 2 * kSampleLanes,
          Load<F>(sums + 2 * kSampleLanes) - LinearLog2(likelihood.probability) * use);
  }
}

}  // namespace cosette::modelling::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <numeric>

namespace cosette::modelling {

void ScaleFit::Begin(int term_count, size_t max_groups, Link link) {
  link_ = link;
  term_count_ = term_count;
  groups_ = 0;
  samples_.Reset(max_groups * (kFirstTerm + term_count) * kSampleLanes);
}

float* ScaleFit::AddSamples() {
  return &samples_[groups_++ * (kFirstTerm + term_count_) * kSampleLanes];
}

void ScaleFit::Refine(int rounds, std::span<float> weights, float& curvature) {
  const double damping = link_ == Link::kLog ? 4 : 1e-3;
  const auto score = COSETTE_DISPATCH(Score);
  std::vector<float> step(term_count_);
  float least_cost = 0;
  for (int round = 0; round < rounds; ++round) {
    std::array<float, 3 * kSampleLanes> totals{};
    step_.Begin(term_count_);
    for (size_t group = 0; group < groups_; ++group) {
      score(&samples_[group * (kFirstTerm + term_count_) * kSampleLanes], weights, link_,
            entropy::Shape(curvature), step_.AddSamples(), totals.data());
    }
    const auto total = [&](int row) {
      return std::accumulate(&totals[row * kSampleLanes],
                             &totals[row * kSampleLanes] + kSampleLanes, 0.0F);
    };
    if (round > 0 && total(2) > least_cost * 1.01F) {
      // The last step overshot. Samples whose scale it took to zero would never pull it back.
      for (int k = 0; k < term_count_; ++k) {
        weights[k] -= step[k] * 0.75F;
        step[k] *= 0.25F;
      }
      continue;
    }
    least_cost = total(2);
    step = step_.Solve(damping);
    for (int k = 0; k < term_count_; ++k) weights[k] += step[k];
    curvature = entropy::Shape(curvature + total(0) / (1 + total(1))).curvature();
  }
}

}  // namespace cosette::modelling
#endif
