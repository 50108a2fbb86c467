#include "libtransform/catalogue/dct2.h"

#include "libtransform/graph/blocks.h"
#include "libtransform/math/trigonometry.h"

namespace cosette::transform {

Graph LoefflerDct2() {
  const auto algorithm = [](const Signals& x) {
    const auto [s, d] = Fold(x);
    const auto [e, f] = Fold(s);
    const auto [x0, x4] = Butterfly(e[0], e[1]);
    const auto [x2, x6] = RotateByAngle(f[1], f[0], 3, 8, kSqrt2);
    const auto [a0, a3] = RotateByAngle(d[3], d[0], 3, 16);
    const auto [a1, a2] = RotateByAngle(d[2], d[1], 1, 16);
    const auto [upper, x3] = Butterfly(a3, a1);
    const auto [lower, x5] = Butterfly(a0, a2);
    const auto [x1, x7] = Butterfly(upper, lower);
    return Signals{x0, x1, x2, kSqrt2 * x3, x4, kSqrt2 * x5, x6, x7};
  };
  return Trace(8, algorithm, kSqrtEighth);
}

}  // namespace cosette::transform
