#include "libtransform/algorithms/type1.h"

#include <cmath>

#include "libtransform/algorithms/orthogonal.h"
#include "libtransform/graph/blocks.h"
#include "libtransform/graph/derive.h"
#include "libtransform/math/trigonometry.h"

namespace cosette::transform {
namespace {

// The bare sums: no weights at the ends and no normalisation.
struct Type1Sums {
  bool split_radix;

  Signals Dct1(const Signals& x) const {
    if (x.size() == 2) return {x[0] + x[1], x[0] - x[1]};
    const auto [sums, differences] = Fold(x);
    return Interleave(Dct1(sums), Dct3(differences));
  }

  Signals Dst1(const Signals& x) const {
    if (x.size() <= 1) return x;
    const auto [sums, differences] = Fold(x);
    return Interleave(AlternateSigns(Dct3(Reversed(sums))), Dst1(differences));
  }

  Signals Dct3(const Signals& x) const {
    const size_t size = x.size();
    if (size == 1) return x;
    if (!split_radix) return ReplayTransposed(Trace(size, SplitRadixDct2), x);
    Signals upper = Slice(x, 0, size / 2 + 1);
    Signals lower(size / 2 - 1);
    upper.back() = kSqrtHalf * upper.back();
    for (size_t n = 1; n < size / 2; ++n) {
      std::tie(upper[n], lower[n - 1]) = RotateByAngle(x[n], x[size - n], n, 2 * size);
    }
    const Signals zero(1);
    return JoinQuarters(Dct1(upper), Concatenate(Concatenate(zero, Dst1(-1 * lower)), zero));
  }
};

// Both matrices are symmetric, so splitting the inputs is the transpose of splitting the outputs.
Signals Run(Type1Algorithm algorithm, bool sine, const Signals& x) {
  const Type1Sums sums{algorithm == Type1Algorithm::kSplitRadix};
  const auto by_outputs = [&](const Signals& input) {
    return sine ? sums.Dst1(input) : sums.Dct1(input);
  };
  if (algorithm != Type1Algorithm::kByInputs) return by_outputs(x);
  return ReplayTransposed(Trace(x.size(), by_outputs), x);
}

}  // namespace

Graph FastDct1(size_t size, Type1Algorithm algorithm) {
  const auto weighted = [&](Signals x) {
    x.front() = kSqrtHalf * x.front();
    x.back() = kSqrtHalf * x.back();
    return Run(algorithm, /*sine=*/false, x);
  };
  Graph graph = Trace(size, weighted, std::sqrt(2.0 / (size - 1)));
  graph.scales.front() = graph.scales.back() = std::sqrt(1.0 / (size - 1));
  return graph;
}

Graph FastDst1(size_t size, Type1Algorithm algorithm) {
  return Trace(
      size, [&](const Signals& x) { return Run(algorithm, /*sine=*/true, x); },
      std::sqrt(2.0 / (size + 1)));
}

}  // namespace cosette::transform
