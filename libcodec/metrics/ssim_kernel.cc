#include "libcodec/metrics/ssim_kernel.h"

#include "libtransform/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libcodec/metrics/ssim_kernel.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef COSETTE_SSIM_CONSTANTS
#define COSETTE_SSIM_CONSTANTS
namespace cosette {
// exp(-x^2 / (2 * 1.5^2)) for x from -5 to 5, scaled to sum to 1.
constexpr float kTaps[kSsimWindow] = {0.00102838008F, 0.00759875814F, 0.0360007721F, 0.10936069F,
                                      0.213005538F,   0.266011725F,   0.213005538F,  0.10936069F,
                                      0.0360007721F,  0.00759875814F, 0.00102838008F};
// The paper's C1 and C2, doubled because the formula is in sums and differences.
constexpr float kLuminanceFloor = 2 * 0.01F * 0.01F;
constexpr float kContrastFloor = 2 * 0.03F * 0.03F;
}  // namespace cosette
#endif

HWY_BEFORE_NAMESPACE();
namespace cosette::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 16>;

void FilterColumns(const std::array<const float*, kSsimWindow>& rows, size_t width, float* means,
                   float* squares) {
  const Floats tag;
  for (size_t x = 0; x < width; x += hn::Lanes(tag)) {
    auto mean = hn::Zero(tag);
    auto square = hn::Zero(tag);
    for (size_t tap = 0; tap < kSsimWindow; ++tap) {
      const auto value = hn::Load(tag, rows[tap] + x);
      const auto weighted = hn::Mul(value, hn::Set(tag, kTaps[tap]));
      mean = hn::Add(mean, weighted);
      square = hn::Add(square, hn::Mul(weighted, value));
    }
    hn::Store(mean, tag, means + x);
    hn::Store(square, tag, squares + x);
  }
}

HWY_INLINE hn::Vec<Floats> FilterRow(const float* samples) {
  const Floats tag;
  auto total = hn::Zero(tag);
  for (size_t tap = 0; tap < kSsimWindow; ++tap) {
    total = hn::Add(total, hn::Mul(hn::LoadU(tag, samples + tap), hn::Set(tag, kTaps[tap])));
  }
  return total;
}

// 1 - (sum - difference + floor) / (sum + difference + floor)
HWY_INLINE hn::Vec<Floats> Loss(hn::Vec<Floats> sum, hn::Vec<Floats> difference, float floor) {
  return hn::Div(hn::Add(difference, difference),
                 hn::Add(hn::Add(sum, difference), hn::Set(Floats(), floor)));
}

void AccumulateVector(const SsimRow& row) {
  const Floats tag;
  const size_t stride = row.stride;
  FilterColumns(row.sums, row.width, row.filtered, row.filtered + stride);
  FilterColumns(row.differences, row.width, row.filtered + 2 * stride, row.filtered + 3 * stride);
  for (size_t x = 0; x + kSsimWindow <= row.width; x += hn::Lanes(tag)) {
    const float* filtered = row.filtered + x;
    const auto sum = FilterRow(filtered);
    const auto difference = FilterRow(filtered + 2 * stride);
    const auto difference_squared = hn::Mul(difference, difference);
    const auto level = hn::Add(sum, hn::Set(tag, 1));
    const auto luminance = Loss(hn::Mul(level, level), difference_squared, kLuminanceFloor);
    const auto contrast =
        Loss(hn::Sub(FilterRow(filtered + stride), hn::Mul(sum, sum)),
             hn::Sub(FilterRow(filtered + 3 * stride), difference_squared), kContrastFloor);
    const auto both = hn::Sub(hn::Add(luminance, contrast), hn::Mul(luminance, contrast));
    float* losses = row.losses + x;
    hn::Store(hn::Add(hn::Load(tag, losses), both), tag, losses);
    hn::Store(hn::Add(hn::Load(tag, losses + stride), contrast), tag, losses + stride);
  }
}

}  // namespace cosette::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette {
namespace {

void FilterColumnsScalar(const std::array<const float*, kSsimWindow>& rows, size_t width,
                         float* means, float* squares) {
  for (size_t x = 0; x < width; ++x) {
    means[x] = squares[x] = 0;
    for (size_t tap = 0; tap < kSsimWindow; ++tap) {
      const float weighted = rows[tap][x] * kTaps[tap];
      means[x] += weighted;
      squares[x] += weighted * rows[tap][x];
    }
  }
}

float LossScalar(float sum, float difference, float floor) {
  return (difference + difference) / (sum + difference + floor);
}

void AccumulateScalar(const SsimRow& row) {
  const size_t stride = row.stride;
  FilterColumnsScalar(row.sums, row.width, row.filtered, row.filtered + stride);
  FilterColumnsScalar(row.differences, row.width, row.filtered + 2 * stride,
                      row.filtered + 3 * stride);
  for (size_t x = 0; x + kSsimWindow <= row.width; ++x) {
    std::array<float, 4> moments{};
    for (size_t i = 0; i < moments.size(); ++i) {
      for (size_t tap = 0; tap < kSsimWindow; ++tap) {
        moments[i] += row.filtered[i * stride + x + tap] * kTaps[tap];
      }
    }
    const auto [sum, sum_power, difference, difference_power] = moments;
    const float luminance =
        LossScalar((sum + 1) * (sum + 1), difference * difference, kLuminanceFloor);
    const float contrast = LossScalar(sum_power - sum * sum,
                                      difference_power - difference * difference, kContrastFloor);
    row.losses[x] += luminance + contrast - luminance * contrast;
    row.losses[stride + x] += contrast;
  }
}

}  // namespace

void AccumulateSsimRow(const SsimRow& row) {
  COSETTE_DISPATCH(AccumulateScalar, AccumulateVector)(row);
}

}  // namespace cosette
#endif
