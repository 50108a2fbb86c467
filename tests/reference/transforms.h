// docs/format/transforms.md.
#pragma once

#include <array>

#include "tests/reference/format.h"

namespace reference {

// 8x8, in raster order.
using IntegerBlock = std::array<int32_t, 64>;
using FloatBlock = std::array<float, 64>;

class Program {
 public:
  Program() = default;
  Program(Reader& in, size_t inputs, size_t outputs, bool doubles);

  // Ignores the values beyond its inputs.
  template <typename Number>
  std::vector<Number> Run(std::vector<Number> values) const;

 private:
  enum Operation { kAdd, kSubtract, kMultiply, kRound };
  struct Step {
    int operation;
    size_t a;
    size_t b;
    double constant;
  };

  size_t inputs_ = 0;
  std::vector<Step> steps_;
  std::vector<int64_t> outputs_;
};

// The header's coding field.
struct BlockCoding {
  enum Scheme { kLines, kWhole, kIntegers, kLifted };

  explicit BlockCoding(const Header& header);

  FloatBlock Inverse(FloatBlock block) const;
  IntegerBlock Inverse(IntegerBlock block) const;
  FloatBlock Forward(FloatBlock block) const;

  int scheme;
  int keep;
  Span name;
  std::array<float, 8> scales = {1, 1, 1, 1, 1, 1, 1, 1};
  Program inverse;
  Program forward;
};

}  // namespace reference
