// docs/format/lossy-images.md: chroma from luma and the residual, added to each leaf's prediction.
#include <map>
#include <numbers>

#include "tests/reference/lossy/tile.h"

namespace reference::lossy {
namespace {

void AddLuma(const Tile& tile, const Leaf& leaf, int gain_index, Plane& block) {
  constexpr std::array kGains = {0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 17, 20, 24, 29, 36, 48};
  const float gain = (gain_index < 0 ? -kGains[-gain_index] : kGains[gain_index]) / 32.0F;
  const Plane& luma = tile.groups[0].planes[0];
  const Plane predicted = Predict(tile, luma, leaf);
  for (int j = 0; j < std::min(leaf.h(), luma.height() - leaf.y); ++j) {
    for (int i = 0; i < std::min(leaf.w(), luma.width() - leaf.x); ++i) {
      block(i, j) += gain * (luma(leaf.x + i, leaf.y + j) - predicted(i, j));
    }
  }
}

double BasisValue(Basis basis, int side, int k, int n) {
  using std::numbers::pi;
  if (basis == Basis::kIdentity) return k == n;
  if (basis == Basis::kCosine) {
    return std::sqrt((1.0 + (k > 0)) / side) * std::cos(pi * (2 * n + 1) * k / (2 * side));
  }
  const int period = 2 * side + 1;
  if ((n + 1) * (2 * k + 1) % period == 0) return 0;
  return std::sqrt(4.0 / period) * std::sin(pi * (n + 1) * (2 * k + 1) / period);
}

const Plane& BasisTable(Basis basis, int side) {
  static std::map<std::pair<Basis, int>, Plane> tables;
  const auto [entry, is_new] = tables.try_emplace({basis, side}, side, side);
  for (int k = 0; is_new && k < side; ++k) {
    for (int n = 0; n < side; ++n) {
      entry->second(k, n) = static_cast<float>(BasisValue(basis, side, k, n));
    }
  }
  return entry->second;
}

float Coefficient(int level, float step, float slope, int f) {
  const float value = static_cast<float>(level) * (std::abs(level) == 1 ? 1.125F : 1);
  return value * step * (1 + slope * (static_cast<float>(f) / 64));
}

void AddResidual(const Leaf& leaf, const Grid<int>& levels, float slope, Plane& block) {
  const Plane& along_rows = BasisTable(leaf.along_rows, leaf.w());
  const Plane& along_columns = BasisTable(leaf.along_columns, leaf.h());
  for (int v = 0; v < levels.height(); ++v) {
    Floats row(leaf.w());  // H(i, v)
    for (int u = 0; u < levels.width(); ++u) {
      const float c = Coefficient(levels(u, v), leaf.step, slope, leaf.Frequency(u, v));
      for (int i = 0; i < leaf.w(); ++i) row[i] += c * along_rows(u, i);
    }
    for (int j = 0; j < leaf.h(); ++j) {
      for (int i = 0; i < leaf.w(); ++i) block(i, j) += along_columns(v, j) * row[i];
    }
  }
}

void Store(const Plane& block, const Leaf& leaf, Plane& samples) {
  for (int j = 0; j < std::min(leaf.h(), samples.height() - leaf.y); ++j) {
    for (int i = 0; i < std::min(leaf.w(), samples.width() - leaf.x); ++i) {
      samples(leaf.x + i, leaf.y + j) = block(i, j);
    }
  }
}

}  // namespace

void Reconstruct(Tile& tile) {
  for (Group& group : tile.groups) {
    for (size_t plane = 0; plane < group.planes.size(); ++plane) {
      for (const Leaf& leaf : group.leaves) {
        const LeafPlane& coded = leaf.planes[plane];
        Plane block = Predict(tile, group.planes[plane], leaf);
        if (coded.gain_index != 0) AddLuma(tile, leaf, coded.gain_index, block);
        if (coded.count > 0) AddResidual(leaf, coded.levels, group.slope, block);
        Store(block, leaf, group.planes[plane]);
      }
    }
  }
}

}  // namespace reference::lossy
