// Transforms with parameters of the user's own, or of the designer's.
#include <algorithm>
#include <array>
#include <utility>

#include "cosette/transform.h"
#include "libtransform/aligned_buffer.h"
#include "libtransform/analysis/design.h"
#include "libtransform/analysis/figures.h"
#include "libtransform/math/dyadic.h"
#include "tests/transform/helpers.h"

namespace cosette::transform {
namespace {

template <typename T>
AlignedBuffer<T> RandomGroup(uint32_t seed) {
  std::mt19937 random(seed);
  AlignedBuffer<T> group(BlockTransform::kGroupValues);
  std::ranges::copy(RandomIntegers(group.size(), 9, random), group.data());
  return group;
}

// The entry's own parameters, with a few replaced by awkward ones.
std::string Mutated(const Entry& entry, std::mt19937& random) {
  constexpr std::array kAwkward = {0.0, 1.0, -1.0, 2.0, 3.0, 0.5, -0.75, 7.0, 0x1p-20, 4096.0};
  std::string name(entry.name);
  if (entry.takes == Takes::kName) {
    const Entry& operand = Catalogue()[random() % Catalogue().size()];
    return name + ":" + (operand.takes == Takes::kName ? "dct" : Mutated(operand, random));
  }
  char separator = ':';
  for (const double value : Named(name).parameters) {
    name += std::exchange(separator, ',');
    name += FormatDecimal(random() % 4 == 0 ? kAwkward[random() % kAwkward.size()] : value);
  }
  return name;
}

TEST_CASE("whatever parameters are accepted for lossless coding lose nothing") {
  std::mt19937 random(7);
  int accepted = 0;
  for (const Entry& entry : Catalogue()) {
    const int trials = entry.takes == Takes::kNothing ? 0 : entry.takes == Takes::kName ? 200 : 40;
    for (int trial = 0; trial < trials; ++trial) {
      const std::string name = Mutated(entry, random);
      const auto transform = BlockTransform::Create(name, 8, Use::kLossless, 9);
      if (!transform.ok()) continue;
      ++accepted;
      const AlignedBuffer<int32_t> samples = RandomGroup<int32_t>(trial);
      AlignedBuffer<int32_t> group = RandomGroup<int32_t>(trial);
      transform->Forward(group.data(), 1);
      ValueOf(BlockTransform::Create(transform->name(), 8, Use::kLossless, 9))
          .Inverse(group.data(), 1);
      CHECK_MESSAGE(std::equal(group.data(), group.data() + group.size(), samples.data()), name);
    }
  }
  CHECK(accepted > 500);
}

TEST_CASE("a design beats the book at 40 additions, and is what its name says") {
  const Design design = ValueOf(DesignTransform(40, kDefaultRho));
  const Graph graph = GraphOf(design.name);
  CHECK(CountOperations(graph, Multipliers::kSignedDigits) == design.cost);
  CHECK(design.cost.additions <= 40);
  CHECK(design.cost.multiplications == 0);
  CHECK(CodingGain(ScaledMatrix(graph), MarkovCovariance(8, kDefaultRho)) > 8.825);
  CHECK(BlockTransform::Create(design.name, 8, Use::kLossless).ok());
}

}  // namespace
}  // namespace cosette::transform
