#include "libtransform/algorithms/shared_sums.h"

#include <algorithm>
#include <tuple>

namespace cosette::transform {
namespace {

// x[first] + sign * x[second]
using Pair = std::tuple<size_t, size_t, int>;

std::map<Pair, std::vector<SignedSum*>> FindPairs(std::vector<SignedSum>& sums) {
  std::map<Pair, std::vector<SignedSum*>> users;
  for (SignedSum& sum : sums) {
    for (auto a = sum.begin(); a != sum.end(); ++a) {
      for (auto b = std::next(a); b != sum.end(); ++b) {
        users[{a->first, b->first, a->second * b->second}].push_back(&sum);
      }
    }
  }
  return users;
}

// Merges the commonest pairs, as far as they do not overlap. False if no pair is shared.
bool MergeCommonest(std::vector<SignedSum>& sums, Signals& x) {
  const auto pairs = FindPairs(sums);
  size_t most = 0;
  for (const auto& [pair, users] : pairs) most = std::max(most, users.size());
  if (most < 2) return false;
  for (const auto& [pair, users] : pairs) {
    const size_t first = std::get<0>(pair);
    const size_t second = std::get<1>(pair);
    const auto intact = [&](SignedSum* sum) {
      return sum->contains(first) && sum->contains(second);
    };
    if (users.size() < most || !std::ranges::all_of(users, intact)) continue;
    for (SignedSum* sum : users) {
      sum->emplace(x.size(), sum->at(first));
      sum->erase(first);
      sum->erase(second);
    }
    x.push_back(x[first] + std::get<2>(pair) * x[second]);
  }
  return true;
}

}  // namespace

Signals SharedSums(std::vector<SignedSum> sums, Signals x) {
  while (MergeCommonest(sums, x)) {
  }
  Signals y(sums.size());
  for (size_t i = 0; i < y.size(); ++i) {
    for (const auto& [index, sign] : sums[i]) y[i] += sign * x[index];
  }
  return y;
}

}  // namespace cosette::transform
