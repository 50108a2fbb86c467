#include <algorithm>

#include "libtransform/real/convolution.h"
#include "libtransform/real/real_transform.h"
#include "tests/transform/fftw_peer.h"
#include "tests/transform/helpers.h"

namespace cosette::transform {
namespace {

std::vector<double> Noise(size_t count) {
  std::mt19937 random(count);
  return RandomIntegers(count, 16, random);
}

template <typename T>
double RelativeError(const std::vector<T>& actual, const std::vector<double>& expected) {
  REQUIRE(actual.size() == expected.size());
  double error = 0;
  for (size_t i = 0; i < actual.size(); ++i) error += std::pow(actual[i] - expected[i], 2);
  return std::sqrt(error / Dot(expected, expected));
}

template <typename T>
constexpr double kTolerance = sizeof(T) == 4 ? 1e-6 : 3e-15;

// Runs in place and out of place on every target, and returns what they must all agree on.
template <typename T, typename Plan>
std::vector<T> Run(Result<Plan> result, const std::vector<double>& x, size_t count = 1) {
  Plan plan = ValueOf(std::move(result));
  std::vector<T> first;
  test::ForEachTarget([&] {
    std::vector<T> input(x.begin(), x.end());
    std::vector<T> output(x.size());
    plan.Run(input.data(), output.data(), count);
    plan.Run(input.data(), input.data(), count);
    if (first.empty()) first = output;
    CHECK((output == first && input == first));
  });
  return first;
}

template <typename T>
void CheckAgainstDefinition(Kind kind, const Matrix& matrix) {
  const std::vector<double> x = Noise(matrix.rows());
  const std::vector<double> y = Times(matrix, x);
  CHECK(RelativeError(Run<T>(RealTransform<T>::Create(kind, x.size()), x), y) < kTolerance<T>);
  CHECK(RelativeError(Run<T>(RealTransform<T>::Create(kind, x.size(), Direction::kInverse), y), x) <
        kTolerance<T>);
}

TEST_CASE("real transforms follow their definitions on every route") {
  for (int index = 0; index <= kSinusoidKinds; ++index) {
    const auto kind = static_cast<Kind>(index);
    for (const size_t size :
         {1, 2, 3, 8, 17, 32, 34, 36, 64, 65, 66, 67, 75, 77, 98, 128, 136, 214}) {
      INFO(std::string(KindName(kind)), " at ", size);
      if (!CheckSize(kind, size).ok()) continue;
      const Matrix matrix = DefinitionMatrix(kind, size);
      CheckAgainstDefinition<float>(kind, matrix);
      CheckAgainstDefinition<double>(kind, matrix);
    }
  }
  CHECK_FALSE(RealTransform<float>::Create(Kind::kDct2, 0).ok());
  CHECK_FALSE(RealTransform<float>::Create(Kind::kDct1, 1).ok());
  CHECK_FALSE(RealTransform<float>::Create(Kind::kWht, 12).ok());
}

TEST_CASE("doubles lie within 1e-13 of FFTW") {
  using enum Kind;
  for (const Kind kind : {kDct1, kDct2, kDct3, kDct4, kDst1, kDst2, kDst3, kDst4}) {
    for (const int size : {5, 64, 1000, 1009, 2187, 4096, 65521, 65536}) {
      if (size > 4096 && kind != kDct2 && kind != kDct4) continue;
      INFO(std::string(KindName(kind)), " at ", size);
      std::vector<double> ours = Noise(size);
      std::vector<double> theirs = ours;
      ValueOf(RealTransform<double>::Create(kind, size)).Run(ours.data(), ours.data());

      // FFTW sums over the whole period and leaves out the weights.
      const Sinusoid sinusoid = SinusoidOf(kind, size);
      fftw_plan plan =
          fftw_plan_r2r_1d(size, theirs.data(), theirs.data(), FftwKind(kind), FFTW_ESTIMATE);
      for (int n = 0; n < size; ++n) theirs[n] /= sinusoid.Weight(sinusoid.TwiceTime(n));
      fftw_execute(plan);
      fftw_destroy_plan(plan);
      for (int k = 0; k < size; ++k) {
        theirs[k] *= sinusoid.Weight(sinusoid.TwiceFrequency(k)) / std::sqrt(sinusoid.period);
      }
      CHECK(RelativeError(ours, theirs) < 1e-13);
    }
  }
  fftw_cleanup();
}

TEST_CASE_TEMPLATE("batches of 2-D blocks", T, float, double) {
  constexpr size_t kBlocks = 3;
  for (const Kind kind : {Kind::kDct2, Kind::kDct3, Kind::kDst7}) {
    for (const auto& [height, width] : {std::pair<size_t, size_t>{8, 8}, {1, 5}, {9, 32}}) {
      const Matrix matrix =
          Kronecker(DefinitionMatrix(kind, height), DefinitionMatrix(kind, width));
      const std::vector<double> x = Noise(kBlocks * height * width);
      std::vector<double> y;
      for (size_t i = 0; i < x.size(); i += height * width) {
        std::ranges::copy(Times(matrix, std::span(x).subspan(i, height * width)),
                          std::back_inserter(y));
      }
      using Plan = RealTransform2d<T>;
      CHECK(RelativeError(Run<T>(Plan::Create(kind, height, width), x, kBlocks), y) <
            kTolerance<T>);
      CHECK(RelativeError(
                Run<T>(Plan::Create(kind, height, width, Direction::kInverse), y, kBlocks), x) <
            kTolerance<T>);
    }
  }
}

TEST_CASE_TEMPLATE("the MDCT follows its definition and its aliasing cancels", T, float, double) {
  constexpr size_t kFrames = 4;
  for (const size_t size : {2, 6, 64, 90}) {
    auto mdct = ValueOf(RealMdct<T>::Create(size));
    const std::vector<double> x = Noise((kFrames + 1) * size);
    std::vector<T> samples(x.begin(), x.end());
    std::vector<T> coefficients(kFrames * size);
    mdct.Forward(samples.data(), coefficients.data(), kFrames);
    CHECK(RelativeError(std::vector<T>(coefficients.end() - size, coefficients.end()),
                        Times(MdctMatrix(size), std::span(x).last(2 * size))) < kTolerance<T>);
    mdct.Inverse(coefficients.data(), samples.data(), kFrames);
    CHECK(RelativeError(std::vector<T>(samples.begin() + size, samples.end() - size),
                        {x.begin() + size, x.end() - size}) < kTolerance<T>);
  }
  CHECK_FALSE(RealMdct<T>::Create(7).ok());
}

// The extended sequence at half of `twice_time`.
double Extended(const SymmetricSequence<double>& x, int64_t twice_time) {
  const Sinusoid s = SinusoidOf(x.kind, x.samples.size());
  double sign = 1;
  for (; twice_time < -s.period; twice_time += 2 * s.period)
    sign *= s.frequency_halves == 1 ? -1 : 1;
  for (; twice_time > s.period; twice_time -= 2 * s.period)
    sign *= s.frequency_halves == 1 ? -1 : 1;
  if (twice_time < 0 && s.sine) sign = -sign;
  const int64_t n = (std::abs(twice_time) - s.time_halves) / 2;
  return n >= 0 && n < std::ssize(x.samples) ? sign * x.samples[n] : 0;
}

TEST_CASE("symmetric convolution equals the sum over a period, for all 40 pairings") {
  int pairings = 0;
  for (int a = 0; a < kSinusoidKinds; ++a) {
    for (int b = a; b < kSinusoidKinds; ++b) {
      for (const size_t other_size : {4, 5, 6, 7, 8}) {
        const SymmetricSequence<double> x{static_cast<Kind>(a), Noise(6)};
        const SymmetricSequence<double> y{static_cast<Kind>(b), Noise(other_size)};
        const auto result = Convolve(x, y);
        if (!result.ok()) continue;
        ++pairings;
        const Sinusoid input = SinusoidOf(x.kind, x.samples.size());
        const Sinusoid output = SinusoidOf(result->kind, result->samples.size());
        for (int64_t t = 0; t < input.period; ++t) {
          double sum = 0;
          for (int64_t s = 0; s < input.period; ++s) {
            sum += Extended(x, input.TwiceTime(s)) *
                   Extended(y, output.TwiceTime(t) - input.TwiceTime(s));
          }
          CHECK(std::abs(Extended(*result, output.TwiceTime(t)) - sum) < 1e-4);
        }
      }
    }
  }
  CHECK(pairings == 40);
}

}  // namespace
}  // namespace cosette::transform
