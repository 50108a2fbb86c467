// The pair of 1-D graphs behind a BlockTransform, and which of them the build unrolls.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "cosette/transform.h"
#include "libtransform/catalogue/catalogue.h"
#include "libtransform/graph/graph.h"

namespace cosette::transform {

// Each of these names is unrolled in each of these variants, name by name. Anything else is
// interpreted.
inline constexpr std::array<std::string_view, 5> kUnrolledNames = {"dct", "bindct-c", "bindct-l",
                                                                   "bindct-s", "intdct"};
inline constexpr std::array<std::pair<Use, int>, 5> kUnrolledVariants = {
    {{Use::kLossless, 8}, {Use::kLossy, 8}, {Use::kLossy, 4}, {Use::kLossy, 2}, {Use::kLossy, 1}}};

struct BlockGraphs {
  static BlockTransform Wrap(BlockGraphs graphs);
  static const BlockGraphs& Of(const BlockTransform& transform);

  std::string name;
  int keep;
  Use use;
  Graph forward;  // 8 samples to `keep` coefficients, or 64 to 64 for a direct 2-D algorithm
  Graph inverse;
  std::optional<size_t> unrolled;  // the index of the generated kernels
};

Result<BlockGraphs> MakeBlockGraphs(const TransformName& name, int keep, Use use, int sample_bits);

// A lossy inverse, 1-D or 2-D, that takes the frequencies from `keep` up as zeros.
Graph PruneInverse(const Graph& inverse, int keep);

}  // namespace cosette::transform
