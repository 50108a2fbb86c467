#include "libtransform/mdct/mdct.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "tests/support/check.h"

namespace cosette::mdct {
namespace {

using Signals = std::vector<std::vector<int32_t>>;

const Layout kMixedLayout{{1024, 64, 64, 128, 4096, 256, 256, 128, 4096, 1024}, Window::kBlend, 0};

size_t Length(const Layout& layout) {
  return std::accumulate(layout.sizes.begin(), layout.sizes.end(), size_t{0});
}

Signals Noise(size_t channels, size_t length, int bits) {
  std::mt19937 random(length + bits);
  Signals signals(channels, std::vector<int32_t>(length));
  for (auto& signal : signals) {
    for (int32_t& sample : signal) sample = static_cast<int32_t>(random()) >> (32 - bits);
  }
  return signals;
}

std::vector<float> FloatNoise(size_t length) {
  const Signals signals = Noise(1, length, 16);
  return {signals[0].begin(), signals[0].end()};
}

std::vector<int32_t*> Pointers(Signals& signals) {
  std::vector<int32_t*> pointers;
  for (auto& signal : signals) pointers.push_back(signal.data());
  return pointers;
}

template <typename A, typename B>
double MeanSquaredDifference(const A& a, const B& b) {
  double sum = 0;
  for (size_t i = 0; i < a.size(); ++i) sum += std::pow(static_cast<double>(a[i]) - b[i], 2);
  return sum / a.size();
}

TEST_CASE("the DCT-IV matches its definition, with the same bits on every target") {
  for (int size = kShortestBlock; size <= kLongestBlock; size *= 2) {
    CAPTURE(size);
    const std::vector<float> signal = FloatNoise(size);
    std::vector<float> first;
    test::ForEachTarget([&] {
      std::vector<float> spectrum(size), low(size);
      Mdct().Dct4(signal.data(), spectrum.data(), size);
      if (first.empty()) first = spectrum;
      CHECK(spectrum == first);
      Mdct().Dct4(signal.data(), low.data(), size, size / 8);
      CHECK(std::equal(low.begin(), low.begin() + size / 8, first.begin()));
    });
    for (int k = 0; k < size; k += size / 64 + (size > 64 ? 1 : 0)) {
      double sum = 0;
      for (int n = 0; n < size; ++n) {
        sum += signal[n] * std::cos(std::numbers::pi * (n + 0.5) * (k + 0.5) / size);
      }
      CHECK(std::fabs(first[k] - sum * std::sqrt(2.0 / size)) < 0.02);
    }
  }
}

TEST_CASE("a block is the textbook MDCT under the sine window") {
  constexpr int kSize = 256;
  const std::vector<float> signal = FloatNoise(3 * kSize);
  std::vector<float> spectrum = signal;
  Mdct().Forward({{kSize, kSize, kSize}, Window::kSine, 0}, spectrum.data());
  for (int k = 0; k < kSize; ++k) {
    double sum = 0;
    for (int n = 0; n < 2 * kSize; ++n) {
      sum += signal[kSize / 2 + n] * std::sin(std::numbers::pi * (n + 0.5) / (2 * kSize)) *
             std::cos(std::numbers::pi * (n + 0.5 - kSize / 2.0) * (k + 0.5) / kSize);
    }
    CHECK(std::fabs(spectrum[kSize + k] - sum * std::sqrt(2.0 / kSize)) < 0.02);
  }
}

TEST_CASE("analysing one block gives what the whole transform leaves there") {
  const std::vector<float> signal = FloatNoise(Length(kMixedLayout));
  std::vector<float> whole = signal;
  Mdct().Forward(kMixedLayout, whole.data());
  test::ForEachTarget([&] {
    std::vector<float> pieces(signal.size());
    for (const Block& block : BlocksOf(kMixedLayout)) {
      Mdct().Analyze(signal.data(), block, kMixedLayout.window, &pieces[block.start], block.size);
    }
    CHECK(pieces == whole);
  });
}

TEST_CASE("neighbouring signals with an edge overlap add up to the input") {
  const Layout layout{{256, 64, 64, 128, 512}, Window::kSmooth, 256};
  const size_t length = Length(layout);
  const std::vector<float> signal = FloatNoise(2 * length + 256);
  std::vector<float> sum(signal.size());
  for (const size_t start : {size_t{0}, length}) {
    std::vector<float> part(signal.begin() + start, signal.begin() + start + length + 256);
    Mdct().Forward(layout, part.data() + 128);
    Mdct().Inverse(layout, part.data() + 128);
    for (size_t i = 0; i < part.size(); ++i) sum[start + i] += part[i];
  }
  const size_t whole = 2 * length - 256;
  CHECK(MeanSquaredDifference(std::span(sum).subspan(256, whole),
                              std::span(signal).subspan(256, whole)) < 1e-3);
}

TEST_CASE("the integer MDCT inverts exactly, with the same bits on every target") {
  for (const size_t channels : {1, 2, 3}) {
    for (const int bits : {2, 16, 24, 32}) {
      const Signals input = Noise(channels, Length(kMixedLayout), bits);
      Signals first;
      test::ForEachTarget([&] {
        Signals signals = input;
        Mdct().ForwardInteger(kMixedLayout, Pointers(signals));
        if (first.empty()) first = signals;
        CHECK(signals == first);
        Mdct().InverseInteger(kMixedLayout, Pointers(signals));
        CHECK(signals == input);
      });
    }
  }
}

TEST_CASE("the integer MDCT is the float one but for its rounding") {
  Signals signals = Noise(1, Length(kMixedLayout), 16);
  std::vector<float> exact(signals[0].begin(), signals[0].end());
  Mdct().Forward(kMixedLayout, exact.data());
  Mdct().ForwardInteger(kMixedLayout, Pointers(signals));
  CHECK(MeanSquaredDifference(exact, signals[0]) < 0.25);
}

TEST_CASE("an odd number of signals needs an even number of blocks of each size") {
  CHECK(CanPairBlocks(kMixedLayout, 1));
  CHECK(CanPairBlocks({{128, 64, 64}}, 2));
  CHECK_FALSE(CanPairBlocks({{128, 64, 64}}, 3));
}

}  // namespace
}  // namespace cosette::mdct
