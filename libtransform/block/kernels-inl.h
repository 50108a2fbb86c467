// The block kernels in terms of Lanes. kernels.cc includes this file in one namespace for each
// definition of Lanes: the scalar twin's, and every Highway target's.

constexpr size_t kSize = BlockTransform::kSize;
constexpr size_t kLanes = BlockTransform::kLanes;

// Calls line(first, stride) for each vector of rows and of columns that holds kept frequencies.
// Rows go first on the way forward, and last on the way back.
template <typename T, typename Line>
HWY_INLINE void ForEachLine(T* data, size_t groups, size_t keep, Direction direction, size_t step,
                            Line line) {
  for (; groups > 0; --groups, data += BlockTransform::kGroupValues) {
    for (const bool rows : {direction == Direction::kForward, direction != Direction::kForward}) {
      const size_t stride = rows ? kLanes : kSize * kLanes;
      const size_t spacing = rows ? kSize * kLanes : kLanes;
      const size_t count = rows ? kSize : keep;
      COSETTE_KEEP_ROLLED for (size_t i = 0; i < count; ++i) {
        COSETTE_KEEP_ROLLED for (size_t lane = 0; lane < kLanes; lane += step) {
          line(data + i * spacing + lane, stride);
        }
      }
    }
  }
}

template <typename Line>
void Unrolled(void* data, size_t groups) {
  using T = typename Line::Value;
  using L = Lanes<T, kLanes>;
  ForEachLine(static_cast<T*>(data), groups, Line::kKeep, Line::kDirection, L::kCount,
              [](T* line, size_t stride) HWY_ATTR { Line::template Run<L>(line, stride); });
}

using UnrolledKernel = void (*)(void*, size_t);

// Defines kUnrolledKernels: a forward and an inverse kernel for each index.
#include "libtransform/block/unrolled.inc"

// Interprets a graph on all lanes of one line. Integers are computed in doubles, which hold every
// step exactly and need no dyadic multipliers.
template <typename Stored, typename Real>
class Interpreter {
  using L = Lanes<Real, kLanes>;

 public:
  // `values` has room for kLanes values of each node.
  Interpreter(const Graph& graph, Real* values) : graph_(graph), values_(values) {}

  void operator()(Stored* line, size_t stride) const {
    for (size_t i = 0; i < graph_.inputs; ++i) std::copy_n(line + i * stride, kLanes, At(i));
    for (size_t i = graph_.inputs; i < graph_.nodes.size(); ++i) Compute(graph_.nodes[i], At(i));
    for (const Edge& edge : graph_.outputs) {
      Write(edge, line);
      line += stride;
    }
  }

 private:
  Real* At(size_t node) const { return values_ + node * kLanes; }

  HWY_INLINE void Compute(const Node& node, Real* result) const {
    for (size_t lane = 0; lane < kLanes; lane += L::kCount) {
      auto value = L::Load(At(node.a) + lane);
      if (node.operation == Operation::kScale) {
        value = L::Scale(value, static_cast<Real>(node.factor));
      } else if (node.operation == Operation::kAdd) {
        value = L::Add(value, L::Load(At(node.b) + lane));
      } else if (node.operation == Operation::kSubtract) {
        value = L::Subtract(value, L::Load(At(node.b) + lane));
      } else {
        value = L::Round(value);
      }
      L::Store(value, result + lane);
    }
  }

  HWY_INLINE void Write(const Edge& edge, Stored* row) const {
    if (edge.node == kNoNode) {
      std::fill_n(row, kLanes, 0);
      return;
    }
    for (size_t lane = 0; lane < kLanes; lane += L::kCount) {
      const auto value = L::Load(At(edge.node) + lane);
      if constexpr (std::is_integral_v<Stored>) {
        L::StoreSaturated(edge.negated ? L::Negate(value) : value, row + lane);
      } else {
        L::Store(edge.negated ? L::Negate(value) : value, row + lane);
      }
    }
  }

  const Graph& graph_;
  Real* values_;
};

template <typename Stored, typename Real>
void Interpret(const BlockGraphs& graphs, Direction direction, void* data, size_t groups) {
  const Graph& graph = direction == Direction::kForward ? graphs.forward : graphs.inverse;
  AlignedBuffer<Real> values(graph.nodes.size() * kLanes);
  const Interpreter<Stored, Real> interpreter(graph, values.data());
  auto* blocks = static_cast<Stored*>(data);
  if (graph.inputs <= kSize) {
    ForEachLine(blocks, groups, graphs.inverse.inputs, direction, kLanes, interpreter);
    return;
  }
  for (; groups > 0; --groups, blocks += BlockTransform::kGroupValues) interpreter(blocks, kLanes);
}

void RunKernel(const BlockGraphs& graphs, Direction direction, void* data, size_t groups) {
  if (graphs.unrolled) {
    kUnrolledKernels[*graphs.unrolled][direction == Direction::kForward ? 0 : 1](data, groups);
  } else if (graphs.use == Use::kLossless) {
    Interpret<int32_t, double>(graphs, direction, data, groups);
  } else {
    Interpret<float, float>(graphs, direction, data, groups);
  }
}

// On blocks in ordinary order, the lanes hold the columns of one block.
template <typename Line>
void TransformContiguous(const float* input, float* output, size_t blocks) {
  using L = Lanes<float, kSize>;
  constexpr size_t kValues = kSize * kSize;
  for (; blocks > 0; --blocks, input += kValues, output += kValues) {
    HWY_ALIGN float block[kValues];
    COSETTE_UNROLLED for (size_t i = 0; i < kValues; i += L::kCount) {
      L::Store(L::Load(input + i), block + i);
    }
    COSETTE_KEEP_ROLLED for (int pass = 0; pass < 2; ++pass) {
      COSETTE_KEEP_ROLLED for (size_t x = 0; x < kSize; x += L::kCount) {
        Line::template Run<L>(block + x, kSize);
      }
      if constexpr (L::kCount == kSize) {
        TransposeByShuffles<L>(block);
      } else {
        for (size_t y = 1; y < kSize; ++y) {
          for (size_t x = 0; x < y; ++x) std::swap(block[y * kSize + x], block[x * kSize + y]);
        }
      }
    }
    COSETTE_UNROLLED for (size_t i = 0; i < kValues; i += L::kCount) {
      L::Store(L::Load(block + i), output + i);
    }
  }
}

void RunDct8x8(Direction direction, const float* input, float* output, size_t blocks) {
  static_assert(kUnrolledNames[0] == "dct" && kUnrolledVariants[1] == std::pair(Use::kLossy, 8));
  (direction == Direction::kForward ? TransformContiguous<Forward1>
                                    : TransformContiguous<Inverse1>)(input, output, blocks);
}
