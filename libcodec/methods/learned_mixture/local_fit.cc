#include "libcodec/methods/learned_mixture/local_fit.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/methods/learned_mixture/local_fit.cc"
#include <hwy/foreach_target.h>

#include "libtransform/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::image::mixture::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

constexpr int kSumPitch = kWaveLanes + LocalFit::kPad;
// The rows of pixels whose sums go into a lane's equations.
constexpr int kRowsAbove = 6;
constexpr int kRowsBelow = 2;

template <typename F = Floats>
void ApplyWeights(const LocalFit& fit, const Row* terms, Row& prediction) {
  for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
    F sum = Splat<F>(0);
    for (int k = 0; k < kLocalTerms; ++k)
      sum = sum + Load<F>(terms[k].lanes + lane) * Load<F>(fit.weights[k].lanes + lane);
    Store(prediction.lanes + lane, sum);
  }
}

template <typename F = Floats>
void KeepSample(const Row* terms, const Row& target, const Row& gain, Row* sample, int pitch) {
  // The bound keeps the equations solvable in floats, and the offset keeps denormals out of them.
  constexpr float kBound = 64;
  constexpr float kOffset = 1.0F / 4096;
  for (int k = 0; k <= kLocalTerms; ++k) {
    const Row& row = k < kLocalTerms ? terms[k] : target;
    for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
      Store(
          sample[k * pitch].lanes + lane,
          Clamp(Load<F>(row.lanes + lane) * Load<F>(gain.lanes + lane), -kBound, kBound) + kOffset);
    }
  }
}

template <typename F, int kInterval>
HWY_INLINE void AddProducts(LocalFit& fit) {
  const float keep = fit.settings.keep;
  const Row* samples = fit.samples.data();
  float* row = fit.sums.data() + LocalFit::kPad;
  for (int i = 0; i <= kLocalTerms; ++i, row += i * kSumPitch) {
    COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>) {
      F own[kInterval];
      Unrolled<kInterval>(
          [&](int n) HWY_ATTR { own[n] = Load<F>(samples[i * kInterval + n].lanes + lane); });
      for (int j = 0; j <= i; ++j) {
        F sum = Load<F>(row + j * kSumPitch + lane) * keep;
        Unrolled<kInterval>([&](int n) HWY_ATTR {
          sum = sum + own[n] * Load<F>(samples[j * kInterval + n].lanes + lane);
        });
        Store(row + j * kSumPitch + lane, sum);
      }
    }
  }
}

// By Cholesky's method without roots: the matrix is L D L'. The target's row comes last, and
// becomes the right side of L' x = b.
template <typename F>
HWY_INLINE void Solve(LocalFit& fit, int lane) {
  const float ridge = fit.settings.ridge;
  float fades[kRowsAbove + 1] = {1};
  for (int up = 1; up <= kRowsAbove; ++up) fades[up] = fades[up - 1] * fit.settings.fade;
  F lower[(kLocalTerms + 1) * (kLocalTerms + 2) / 2];
  const float* sums = fit.sums.data() + LocalFit::kPad + lane;
  for (int entry = 0; entry < (kLocalTerms + 1) * (kLocalTerms + 2) / 2;
       ++entry, sums += kSumPitch) {
    F sum = Load<F>(sums);
    Unrolled<kRowsAbove>([&](int k) HWY_ATTR {
      F rows = Load<F>(sums - 1 - k);
      if (k < kRowsBelow) rows = rows + Load<F>(sums + 1 + k);
      sum = sum + rows * fades[k + 1];
    });
    lower[entry] = sum;
  }
  F pivots[kLocalTerms];
  F scaled[kLocalTerms];
#pragma GCC unroll 10
  for (int j = 0; j < kLocalTerms; ++j) {
    F* own = lower + j * (j + 1) / 2;
    F pivot = own[j] * (1 + 0x1p-13F) + ridge;
    for (int k = 0; k < j; ++k) {
      scaled[k] = own[k] * pivots[k];
      pivot = pivot - scaled[k] * own[k];
    }
    pivots[j] = Max(pivot, ridge);
    const F inverse = 1.0F / pivots[j];
    COSETTE_KEEP_ROLLED for (int i = j + 1; i <= kLocalTerms; ++i) {
      F* other = lower + i * (i + 1) / 2;
      F sum = other[j];
      for (int k = 0; k < j; ++k) sum = sum - other[k] * scaled[k];
      other[j] = sum * inverse;
    }
  }
  F* solution = lower + kLocalTerms * (kLocalTerms + 1) / 2;
  for (int i = kLocalTerms - 1; i >= 0; --i) {
    const F weight = Clamp(solution[i], -4, 4);
    for (int k = 0; k < i; ++k) solution[k] = solution[k] - lower[i * (i + 1) / 2 + k] * weight;
    Store(fit.weights[i].lanes + lane, weight);
  }
}

template <typename F = Floats>
HWY_FLATTEN void Refit(LocalFit& fit) {
  if (fit.settings.interval == 2) {
    AddProducts<F, 2>(fit);
  } else {
    AddProducts<F, 8>(fit);
  }
  COSETTE_KEEP_ROLLED for (int lane = 0; lane < kWaveLanes; lane += kLanesOf<F>)
      Solve<F>(fit, lane);
}

}  // namespace cosette::image::mixture::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::image::mixture {

void LocalFit::Begin(const Settings& chosen) {
  settings = chosen;
  pending = 0;
  const int size = kLocalTerms + 1;
  samples.Reset(size * settings.interval);
  sums.ResetToZero(kPad + size * (size + 1) / 2 * (kWaveLanes + kPad));
  weights.ResetToZero(kLocalTerms);
}

void LocalFit::Predict(const Row* terms, Row& prediction) const {
  COSETTE_DISPATCH(ApplyWeights)(*this, terms, prediction);
}

void LocalFit::Learn(const Row* terms, const Row& target, const Row& gain) {
  COSETTE_DISPATCH(KeepSample)(terms, target, gain, &samples[pending], settings.interval);
  if (++pending < settings.interval) return;
  pending = 0;
  COSETTE_DISPATCH(Refit)(*this);
}

}  // namespace cosette::image::mixture
#endif
