#pragma once

#include <cmath>
#include <random>
#include <span>
#include <string>
#include <vector>

#include "libtransform/analysis/cost.h"
#include "libtransform/catalogue/catalogue.h"
#include "tests/support/check.h"

namespace cosette::transform {

using test::ValueOf;

inline TransformName Named(const std::string& name) { return ValueOf(ParseName(name)); }

inline Graph GraphOf(const std::string& name, size_t size = 8, Form form = Form::kPrinted) {
  return ValueOf(BuildGraph(Named(name), size, form));
}

// Multiplications and additions, as "12/29".
inline std::string Arithmetic(const Graph& graph) {
  const Cost cost = CountOperations(graph, Multipliers::kKept);
  return std::to_string(cost.multiplications) + "/" + std::to_string(cost.additions);
}

inline std::vector<double> RandomIntegers(size_t count, int bits, std::mt19937& random) {
  std::vector<double> values(count);
  for (double& value : values) value = static_cast<int32_t>(random()) >> (32 - bits);
  return values;
}

inline double LargestDifference(std::span<const double> a, std::span<const double> b) {
  REQUIRE(a.size() == b.size());
  double largest = 0;
  for (size_t i = 0; i < a.size(); ++i) {
    if (!(std::abs(a[i] - b[i]) <= largest)) largest = std::abs(a[i] - b[i]);
    if (std::isnan(largest)) break;
  }
  return largest;
}

inline std::vector<double> Times(const Matrix& matrix, std::span<const double> x) {
  std::vector<double> y(matrix.rows());
  for (size_t k = 0; k < y.size(); ++k) y[k] = Dot(matrix.Row(k), x);
  return y;
}

}  // namespace cosette::transform

// Agreement with a figure that is printed to the given last digit.
#define CHECK_PRINTED(value, printed, last_digit) \
  CHECK_MESSAGE(std::abs((value) - (printed)) <= 0.6 * (last_digit), doctest::toString(value))
