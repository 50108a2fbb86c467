#include "libtransform/block_transform.h"

#include <algorithm>
#include <cassert>

#include "libtransform/block/block_graphs.h"
#include "libtransform/block/kernels.h"
#include "libtransform/catalogue/catalogue.h"

namespace cosette::transform {

Result<BlockTransform> BlockTransform::Create(std::string_view name, int keep, Use use,
                                              int sample_bits) {
  COSETTE_ASSIGN(const TransformName parsed, ParseName(name));
  COSETTE_ASSIGN(BlockGraphs graphs, MakeBlockGraphs(parsed, keep, use, sample_bits));
  BlockTransform transform;
  transform.name_ = parsed.canonical;
  transform.keep_ = keep;
  std::ranges::fill(transform.scales_, 1);
  if (use == Use::kLossless) std::ranges::copy(graphs.forward.scales, transform.scales_.begin());
  transform.graphs_ = std::make_shared<const BlockGraphs>(std::move(graphs));
  return transform;
}

void BlockTransform::Forward(int32_t* data, size_t groups) const {
  assert(graphs_->use == Use::kLossless);
  TransformBlocks(*graphs_, Direction::kForward, data, groups);
}

void BlockTransform::Inverse(int32_t* data, size_t groups) const {
  assert(graphs_->use == Use::kLossless);
  TransformBlocks(*graphs_, Direction::kInverse, data, groups);
}

void BlockTransform::Forward(float* data, size_t groups) const {
  assert(graphs_->use == Use::kLossy);
  TransformBlocks(*graphs_, Direction::kForward, data, groups);
}

void BlockTransform::Inverse(float* data, size_t groups) const {
  assert(graphs_->use == Use::kLossy);
  TransformBlocks(*graphs_, Direction::kInverse, data, groups);
}

}  // namespace cosette::transform
