#include "libtransform/separable/separable.h"

#include <cmath>
#include <numbers>
#include <random>

#include "tests/support/check.h"

namespace cosette {
namespace {

double Definition(Basis basis, int side, int k, int n) {
  using std::numbers::pi;
  if (basis == Basis::kIdentity) return k == n ? 1 : 0;
  if (basis == Basis::kSine) {
    return std::sqrt(4.0 / (2 * side + 1)) * std::sin(pi * (n + 1) * (2 * k + 1) / (2 * side + 1));
  }
  return std::sqrt((k == 0 ? 1.0 : 2.0) / side) * std::cos(pi * (2 * n + 1) * k / (2 * side));
}

std::vector<float> BasisImage(const SeparableTransform& transform, int column, int row) {
  std::vector<float> samples;
  for (int y = 0; y < transform.height(); ++y) {
    for (int x = 0; x < transform.width(); ++x) {
      samples.push_back(
          static_cast<float>(Definition(transform.horizontal, transform.width(), column, x) *
                             Definition(transform.vertical, transform.height(), row, y)));
    }
  }
  return samples;
}

float LargestDifference(const std::vector<float>& a, const std::vector<float>& b) {
  float largest = 0;
  for (size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(a[i] - b[i]));
  return largest;
}

template <typename Body>
void ForEachSeparable(Body body) {
  for (int log_width = kMinLogSide; log_width <= kMaxLogSide; ++log_width) {
    for (int log_height = kMinLogSide; log_height <= kMaxLogSide; ++log_height) {
      for (int basis = 0; basis < 3; ++basis) {
        INFO(1 << log_width, "x", 1 << log_height, ", basis ", basis);
        body(SeparableTransform{log_width, log_height, static_cast<Basis>(basis),
                                static_cast<Basis>((basis + 1) % 3)});
      }
    }
  }
}

TEST_CASE("a separable transform takes a basis image of its definition to an impulse and back") {
  std::mt19937 random(1);
  ForEachSeparable([&](const SeparableTransform& transform) {
    const int column = static_cast<int>(random() % transform.columns());
    const int row = static_cast<int>(random() % transform.rows());
    const std::vector<float> image = BasisImage(transform, column, row);
    std::vector<float> impulse(transform.columns() * transform.rows());
    impulse[row * transform.columns() + column] = 1;

    std::vector<float> coefficients(impulse.size(), 7);
    ForwardSeparable(transform, image.data(), coefficients.data());
    CHECK(LargestDifference(coefficients, impulse) < 2e-6);
    std::vector<float> samples(image.size());
    AddInverseSeparable(transform, impulse.data(), column + 1, row + 1, samples.data(),
                        transform.width());
    CHECK(LargestDifference(samples, image) < 2e-7);
  });
}

TEST_CASE("pruned separable transforms give the bits of whole ones, on every target") {
  std::mt19937 random(2);
  ForEachSeparable([&](const SeparableTransform& transform) {
    std::vector<float> samples(transform.width() * transform.height());
    for (float& sample : samples) sample = static_cast<float>(random() % 2001) / 7 - 140;
    const int kept = 4 << random() % 3;
    std::vector<float> expected(transform.columns() * transform.rows());
    ForwardSeparable(transform, samples.data(), expected.data());
    for (int i = 0; i < std::ssize(expected); ++i) {
      if (i % transform.columns() >= kept || i / transform.columns() >= kept) expected[i] = 0;
    }
    std::vector<float> expected_sum = samples;
    AddInverseSeparable(transform, expected.data(), transform.columns(), transform.rows(),
                        expected_sum.data(), transform.width());

    test::ForEachTarget([&] {
      std::vector<float> coefficients(expected.size());
      ForwardSeparable(transform, samples.data(), coefficients.data(), kept);
      CHECK(coefficients == expected);
      std::vector<float> sum = samples;
      AddInverseSeparable(transform, coefficients.data(), std::min(kept, transform.columns()),
                          std::min(kept, transform.rows()), sum.data(), transform.width());
      CHECK(sum == expected_sum);
    });
  });
}

}  // namespace
}  // namespace cosette
