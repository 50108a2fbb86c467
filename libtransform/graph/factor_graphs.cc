// Graphs built from the factors of another graph.
#include <algorithm>
#include <cmath>
#include <complex>

#include "libtransform/graph/blocks.h"
#include "libtransform/graph/derive.h"
#include "libtransform/graph/factorization.h"
#include "libtransform/math/dyadic.h"

namespace cosette::transform {
namespace {

// A block that multiplies a + ib by `turn`, and then negates the second output if it is `mirrored`.
struct Rotation {
  std::complex<double> turn;
  bool mirrored;

  double Sign() const { return mirrored ? -1 : 1; }
  bool IsButterfly() const { return Snapped(std::abs(turn.real()) - std::abs(turn.imag())) == 0; }
};

std::optional<Rotation> AsRotation(const Matrix& m) {
  if (m.rows() != 2) return std::nullopt;
  for (const double sign : {1.0, -1.0}) {
    if (Snapped(m(0, 0) - sign * m(1, 1)) == 0 && Snapped(m(0, 1) + sign * m(1, 0)) == 0) {
      return Rotation{{m(0, 0), -m(0, 1)}, sign < 0};
    }
  }
  return std::nullopt;
}

SignalPair Turn(Signal a, Signal b, std::complex<double> turn) {
  return Rotate(a, b, Snapped(turn.real()), Snapped(-turn.imag()));
}

Signals Multiply(const Matrix& block, const Signals& x) {
  const std::optional<Rotation> rotation = AsRotation(block);
  if (!rotation) {
    const auto entry = [&](size_t i, size_t j) { return Snapped(block(i, j)); };
    return Matrix::Tabulate(block.rows(), block.columns(), entry) * x;
  }
  const auto [a, b] = Turn(x[0], x[1], rotation->turn);
  return {a, rotation->Sign() * b};
}

void MultiplyAt(const Matrix& block, const std::vector<size_t>& places, Signals& values) {
  Signals x;
  for (const size_t place : places) x.push_back(values[place]);
  x = Multiply(block, x);
  for (size_t i = 0; i < places.size(); ++i) values[places[i]] = x[i];
}

// Moves the powers of two that `pending` holds for its wires through `factor`, so that the halves
// in an inverted butterfly end in the graph's scales and cost nothing.
void CarryPowersOfTwo(Factor& factor, std::vector<double>& pending) {
  Matrix& block = factor.block;
  for (size_t i = 0; i < block.rows(); ++i) {
    for (size_t j = 0; j < block.columns(); ++j) block(i, j) *= pending[factor.wires[j]];
  }
  for (size_t i = 0; i < block.rows(); ++i) {
    const double lead = std::abs(Snapped(block(i, i)));
    const double common = IsPowerOfTwo(lead) ? lead : 1;
    for (double& value : block.Row(i)) value /= common;
    pending[factor.wires[i]] = common;
  }
}

bool IsOrthonormal(const Matrix& m) {
  return m.rows() == m.columns() &&
         InfinityNorm(m * Transposed(m) - Matrix::Identity(m.rows())) < 1e-9;
}

// Factors on separate wires, as early as they can run. Every wire is in one factor of each stage.
std::vector<Factorization> Stages(const Factorization& factors, size_t size) {
  std::vector<Factorization> stages;
  std::vector<size_t> depth(size);
  const auto wait_until = [&](size_t wire, size_t stage) {
    for (; depth[wire] < stage; ++depth[wire]) stages[depth[wire]].push_back({{wire}, {{1}}});
  };
  for (const Factor& factor : factors) {
    size_t stage = 0;
    for (const size_t wire : factor.wires) stage = std::max(stage, depth[wire]);
    stages.resize(std::max(stages.size(), stage + 1));
    stages[stage].push_back(factor);
    for (const size_t wire : factor.wires) {
      wait_until(wire, stage);
      ++depth[wire];
    }
  }
  for (size_t wire = 0; wire < size; ++wire) wait_until(wire, stages.size());
  return stages;
}

// (4.108): the two rotations act on sums and differences of the corners by the sum and by the
// difference of their angles.
void CrossRotations(const Rotation& down, const Rotation& across, Signal& x00, Signal& x01,
                    Signal& x10, Signal& x11) {
  const auto [p_re, p_im] = Turn(x00 - x11, x10 + x01, down.turn * across.turn / 2.0);
  const auto [q_re, q_im] = Turn(x00 + x11, x10 - x01, down.turn * std::conj(across.turn) / 2.0);
  x00 = q_re + p_re;
  x01 = across.Sign() * (p_im - q_im);
  x10 = down.Sign() * (p_im + q_im);
  x11 = down.Sign() * across.Sign() * (q_re - p_re);
}

void ApplyKronecker(const Factor& down, const Factor& across, size_t size, Signals& x) {
  const auto place = [&](size_t i, size_t j) { return down.wires[i] * size + across.wires[j]; };
  const auto line = [&](size_t count, auto place_of) {
    std::vector<size_t> places;
    for (size_t i = 0; i < count; ++i) places.push_back(place_of(i));
    return places;
  };
  const size_t rows = down.wires.size();
  const size_t columns = across.wires.size();
  const std::optional<Rotation> first = AsRotation(down.block);
  const std::optional<Rotation> second = AsRotation(across.block);
  if (rows == 1 || columns == 1) {
    MultiplyAt(Kronecker(down.block, across.block),
               line(rows * columns, [&](size_t i) { return place(i / columns, i % columns); }), x);
  } else if (first && second && !first->IsButterfly() && !second->IsButterfly()) {
    CrossRotations(*first, *second, x[place(0, 0)], x[place(0, 1)], x[place(1, 0)], x[place(1, 1)]);
  } else {
    for (size_t i = 0; i < rows; ++i) {
      MultiplyAt(across.block, line(columns, [&](size_t j) { return place(i, j); }), x);
    }
    for (size_t j = 0; j < columns; ++j) {
      MultiplyAt(down.block, line(rows, [&](size_t i) { return place(i, j); }), x);
    }
  }
}

}  // namespace

// With scales D and steps U, D U is its own inverse transpose: the twin has scales 1 / D.
std::optional<Graph> Twin(const Graph& graph) {
  if (!IsOrthonormal(ScaledMatrix(graph))) return std::nullopt;
  Factorization factors = Factorize(graph);
  std::vector<double> scales(graph.inputs, 1);
  for (Factor& factor : factors) {
    const std::optional<Matrix> inverse = Inverted(factor.block);
    if (!inverse) return std::nullopt;
    factor.block = Transposed(*inverse);
    CarryPowersOfTwo(factor, scales);
  }
  for (size_t k = 0; k < scales.size(); ++k) scales[k] /= graph.scales[k];
  const auto algorithm = [&](Signals x) {
    for (const Factor& factor : factors) MultiplyAt(factor.block, factor.wires, x);
    return x;
  };
  return Trace(graph.inputs, algorithm, scales);
}

Graph KroneckerSquare(const Graph& graph) {
  const size_t size = graph.inputs;
  const auto algorithm = [&](Signals x) {
    for (const Factorization& stage : Stages(Factorize(graph), size)) {
      for (const Factor& down : stage) {
        for (const Factor& across : stage) ApplyKronecker(down, across, size, x);
      }
    }
    return x;
  };
  return Trace(size * size, algorithm, SeparableScales(graph));
}

}  // namespace cosette::transform
