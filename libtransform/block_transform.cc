#include <cassert>

#include "cosette/transform.h"
#include "libtransform/block/block_graphs.h"
#include "libtransform/block/kernels.h"
#include "libtransform/catalogue/catalogue.h"

namespace cosette::transform {

BlockTransform BlockGraphs::Wrap(BlockGraphs graphs) {
  BlockTransform transform;
  transform.graphs_ = std::make_shared<const BlockGraphs>(std::move(graphs));
  return transform;
}

const BlockGraphs& BlockGraphs::Of(const BlockTransform& transform) { return *transform.graphs_; }

Result<BlockTransform> BlockTransform::Create(std::string_view name, int keep, Use use,
                                              int sample_bits) {
  COSETTE_ASSIGN(const TransformName parsed, ParseName(name));
  COSETTE_ASSIGN(BlockGraphs graphs, MakeBlockGraphs(parsed, keep, use, sample_bits));
  return BlockGraphs::Wrap(std::move(graphs));
}

const std::string& BlockTransform::name() const { return graphs_->name; }

int BlockTransform::keep() const { return graphs_->keep; }

double BlockTransform::scale(size_t k) const {
  return graphs_->use == Use::kLossless ? graphs_->forward.scales[k] : 1;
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
