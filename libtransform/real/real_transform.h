// The orthonormal DCTs, DSTs and the WHT of any length in O(N log N), on float or double. Results
// have the same bits on every target.
#pragma once

#include <memory>
#include <vector>

#include "cosette/transform.h"
#include "libtransform/real/definitions.h"
#include "libtransform/real/routes.h"
#include "libtransform/status.h"

namespace cosette::transform {

// A plan holds tables and scratch space: make one for each thread. In all plans `input` and
// `output` may be the same array, need no alignment, and hold `count` items one after another.
template <typename T>
class RealTransform {
 public:
  static Result<RealTransform> Create(Kind kind, size_t size,
                                      Direction direction = Direction::kForward);

  size_t size() const { return size_; }
  void Run(const T* input, T* output, size_t count = 1);

 private:
  RealTransform(size_t size, std::unique_ptr<Route<T>> route)
      : size_(size), route_(std::move(route)) {}

  size_t size_;
  std::unique_ptr<Route<T>> route_;
};

// The same kind along the rows and the columns of row-major blocks.
template <typename T>
class RealTransform2d {
 public:
  static Result<RealTransform2d> Create(Kind kind, size_t height, size_t width,
                                        Direction direction = Direction::kForward);

  void Run(const T* input, T* output, size_t count = 1);

 private:
  RealTransform2d(Kind kind, RealTransform<T> rows, RealTransform<T> columns);

  Kind kind_;  // of the forward transform that this one equals
  RealTransform<T> rows_;
  RealTransform<T> columns_;
  std::vector<T> transposed_;
};

// The MDCT under the sine window: `size` coefficients for each frame of 2 * `size` samples.
template <typename T>
class RealMdct {
 public:
  // `size` is even.
  static Result<RealMdct> Create(size_t size);

  // `frames` frames that overlap by half, over (frames + 1) * size samples. The arrays differ.
  void Forward(const T* samples, T* coefficients, size_t frames = 1);
  // The overlap-add, which restores all but the first and the last `size` samples.
  void Inverse(const T* coefficients, T* samples, size_t frames = 1);

 private:
  explicit RealMdct(RealTransform<T> dct4);

  RealTransform<T> dct4_;
  std::vector<T> window_;
  std::vector<T> folded_;
};

}  // namespace cosette::transform
