#include "libtransform/real/convolution.h"

#include <cmath>
#include <string>

#include "libtransform/real/real_transform.h"

namespace cosette::transform {
namespace {

// The sums against cosines or sines over a whole period, divided by its square root. Index j stands
// for the frequency j, or j + 1/2.
template <typename T>
Result<std::vector<T>> Spectrum(SymmetricSequence<T> x) {
  const size_t size = x.samples.size();
  const Sinusoid sinusoid = SinusoidOf(x.kind, size);
  COSETTE_ASSIGN(auto transform, RealTransform<T>::Create(x.kind, size));
  for (size_t n = 0; n < size; ++n) x.samples[n] *= sinusoid.Weight(sinusoid.TwiceTime(n));
  transform.Run(x.samples.data(), x.samples.data());
  std::vector<T> spectrum(sinusoid.period / 2 + 1);
  for (size_t k = 0; k < size; ++k) {
    const int64_t frequency = sinusoid.TwiceFrequency(k);
    spectrum[frequency / 2] = x.samples[k] / sinusoid.Weight(frequency);
  }
  return spectrum;
}

// Symmetries multiply, and centres add.
template <typename T>
SymmetricSequence<T> ShapeOfProduct(const Sinusoid& x, const Sinusoid& y) {
  for (int index = 0;; ++index) {
    const Sinusoid empty = SinusoidOf(static_cast<Kind>(index), 0);
    const int64_t twice_size = x.period - empty.period;
    if (empty.sine == (x.sine != y.sine) && twice_size % 2 == 0 &&
        empty.time_halves % 2 == (x.time_halves + y.time_halves) % 2 &&
        empty.frequency_halves % 2 == x.frequency_halves % 2) {
      return {static_cast<Kind>(index), std::vector<T>(twice_size / 2)};
    }
  }
}

}  // namespace

template <typename T>
Result<SymmetricSequence<T>> Convolve(const SymmetricSequence<T>& x,
                                      const SymmetricSequence<T>& y) {
  const Sinusoid first = SinusoidOf(x.kind, x.samples.size());
  const Sinusoid second = SinusoidOf(y.kind, y.samples.size());
  if (x.kind == Kind::kWht || y.kind == Kind::kWht || first.period != second.period ||
      first.frequency_halves % 2 != second.frequency_halves % 2) {
    const auto describe = [](const SymmetricSequence<T>& z) {
      return std::to_string(z.samples.size()) + " samples of " + std::string(KindName(z.kind));
    };
    return InvalidArgument("cannot convolve " + describe(x) + " with " + describe(y) +
                           "; expected extensions that repeat alike");
  }
  COSETTE_ASSIGN(const std::vector<T> x_spectrum, Spectrum(x));
  COSETTE_ASSIGN(const std::vector<T> y_spectrum, Spectrum(y));

  SymmetricSequence<T> result = ShapeOfProduct<T>(first, second);
  const size_t size = result.samples.size();
  if (size == 0) return result;
  const Sinusoid product = SinusoidOf(result.kind, size);
  const double gain = (first.sine && second.sine ? -1 : 1) * std::sqrt(product.period);
  for (size_t k = 0; k < size; ++k) {
    const int64_t f = product.TwiceFrequency(k);
    result.samples[k] = gain * product.Weight(f) * x_spectrum[f / 2] * y_spectrum[f / 2];
  }
  COSETTE_ASSIGN(auto inverse, RealTransform<T>::Create(result.kind, size, Direction::kInverse));
  inverse.Run(result.samples.data(), result.samples.data());
  for (size_t n = 0; n < size; ++n) result.samples[n] /= product.Weight(product.TwiceTime(n));
  return result;
}

template Result<SymmetricSequence<float>> Convolve(const SymmetricSequence<float>&,
                                                   const SymmetricSequence<float>&);
template Result<SymmetricSequence<double>> Convolve(const SymmetricSequence<double>&,
                                                    const SymmetricSequence<double>&);

}  // namespace cosette::transform
