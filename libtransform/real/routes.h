// The ways from a real transform to the DFT or to a matrix product.
#pragma once

#include <memory>

#include "libtransform/real/definitions.h"
#include "libtransform/real/kernels.h"

namespace cosette::transform {

// Holds its own scratch space. `input` and `output` may be the same.
template <typename T>
class Route {
 public:
  virtual ~Route() = default;
  virtual void Run(const RealKernels<T>& kernels, const T* input, T* output) = 0;
};

// `size` must pass CheckSize.
template <typename T>
std::unique_ptr<Route<T>> ChooseRoute(Kind kind, size_t size);

}  // namespace cosette::transform
