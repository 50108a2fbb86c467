#include "libtransform/real/real_transform.h"

#include <algorithm>
#include <string>
#include <type_traits>

#include "libtransform/block/kernels.h"
#include "libtransform/math/trigonometry.h"

namespace cosette::transform {
namespace {

Kind Directed(Kind kind, Direction direction) {
  return direction == Direction::kForward ? kind : InverseKind(kind);
}

}  // namespace

template <typename T>
Result<RealTransform<T>> RealTransform<T>::Create(Kind kind, size_t size, Direction direction) {
  COSETTE_TRY(CheckSize(kind, size));
  return RealTransform(size, ChooseRoute<T>(Directed(kind, direction), size));
}

template <typename T>
void RealTransform<T>::Run(const T* input, T* output, size_t count) {
  const RealKernels<T>& kernels = CurrentKernels<T>();
  for (size_t i = 0; i < count; ++i) route_->Run(kernels, input + i * size_, output + i * size_);
}

template <typename T>
RealTransform2d<T>::RealTransform2d(Kind kind, RealTransform<T> rows, RealTransform<T> columns)
    : kind_(kind),
      rows_(std::move(rows)),
      columns_(std::move(columns)),
      transposed_(rows_.size() * columns_.size()) {}

template <typename T>
Result<RealTransform2d<T>> RealTransform2d<T>::Create(Kind kind, size_t height, size_t width,
                                                      Direction direction) {
  COSETTE_ASSIGN(auto rows, RealTransform<T>::Create(kind, width, direction));
  COSETTE_ASSIGN(auto columns, RealTransform<T>::Create(kind, height, direction));
  return RealTransform2d(Directed(kind, direction), std::move(rows), std::move(columns));
}

template <typename T>
void RealTransform2d<T>::Run(const T* input, T* output, size_t count) {
  const size_t width = rows_.size();
  const size_t height = columns_.size();
  if constexpr (std::is_same_v<T, float>) {
    if (width == 8 && height == 8 && (kind_ == Kind::kDct2 || kind_ == Kind::kDct3)) {
      return Dct8x8(kind_ == Kind::kDct2 ? Direction::kForward : Direction::kInverse, input, output,
                    count);
    }
  }
  for (; count > 0; --count, input += width * height, output += width * height) {
    rows_.Run(input, output, height);
    Transpose(output, height, width, transposed_.data());
    columns_.Run(transposed_.data(), transposed_.data(), width);
    Transpose(transposed_.data(), width, height, output);
  }
}

template <typename T>
RealMdct<T>::RealMdct(RealTransform<T> dct4)
    : dct4_(std::move(dct4)), window_(2 * dct4_.size()), folded_(dct4_.size()) {
  for (size_t n = 0; n < window_.size(); ++n) {
    window_[n] = static_cast<T>(SinPi(2 * n + 1, 2 * window_.size()));
  }
}

template <typename T>
Result<RealMdct<T>> RealMdct<T>::Create(size_t size) {
  if (size == 0 || size % 2 == 1) {
    return InvalidArgument("mdct has no size " + std::to_string(size) + "; expected an even one");
  }
  COSETTE_ASSIGN(auto dct4, RealTransform<T>::Create(Kind::kDct4, size));
  return RealMdct(std::move(dct4));
}

template <typename T>
void RealMdct<T>::Forward(const T* samples, T* coefficients, size_t frames) {
  const size_t size = folded_.size();
  const size_t half = size / 2;
  for (; frames > 0; --frames, samples += size, coefficients += size) {
    const auto windowed = [&](size_t n) { return window_[n] * samples[n]; };
    for (size_t n = 0; n < half; ++n) {
      folded_[n] = -windowed(3 * half - 1 - n) - windowed(3 * half + n);
      folded_[half + n] = windowed(n) - windowed(size - 1 - n);
    }
    dct4_.Run(folded_.data(), coefficients);
  }
}

template <typename T>
void RealMdct<T>::Inverse(const T* coefficients, T* samples, size_t frames) {
  const size_t size = folded_.size();
  const size_t half = size / 2;
  std::fill_n(samples, (frames + 1) * size, 0);
  for (; frames > 0; --frames, samples += size, coefficients += size) {
    dct4_.Run(coefficients, folded_.data());
    const auto add = [&](size_t n, T value) { samples[n] += window_[n] * value; };
    for (size_t n = 0; n < half; ++n) {
      add(3 * half - 1 - n, -folded_[n]);
      add(3 * half + n, -folded_[n]);
      add(n, folded_[half + n]);
      add(size - 1 - n, -folded_[half + n]);
    }
  }
}

template class RealTransform<float>;
template class RealTransform<double>;
template class RealTransform2d<float>;
template class RealTransform2d<double>;
template class RealMdct<float>;
template class RealMdct<double>;

}  // namespace cosette::transform
