#include "tests/reference/transforms.h"

#include <algorithm>

namespace reference {
namespace {

double ReadConstant(Reader& in, bool doubles) {
  const Span bytes = in.Block();
  const size_t size = doubles ? 8 : 4;
  Require(bytes.size() <= size, "a constant is too long");
  uint64_t bits = 0;
  for (size_t i = 0; i < size; ++i) bits = bits << 8 | (i < bytes.size() ? bytes[i] : 0);
  const double constant =
      doubles ? std::bit_cast<double>(bits) : std::bit_cast<float>(static_cast<uint32_t>(bits));
  Require(std::isfinite(constant), "a constant is not finite");
  return constant;
}

// Runs `line` on the first `count` columns or rows of a block.
template <typename Number, typename Block, typename Line>
void Pass(Block& block, bool columns, int count, Line line) {
  for (int i = 0; i < count; ++i) {
    std::vector<Number> values(8);
    for (int j = 0; j < 8; ++j) values[j] = block[columns ? 8 * j + i : 8 * i + j];
    const auto results = line(values);
    for (int j = 0; j < 8; ++j) block[columns ? 8 * j + i : 8 * i + j] = results[j];
  }
}

}  // namespace

Program::Program(Reader& in, size_t inputs, size_t outputs, bool doubles) : inputs_(inputs) {
  std::vector<double> constants;
  const auto back = [&](uint64_t distance) {
    Require(distance < inputs + steps_.size(), "a step reads before the first value");
    return inputs + steps_.size() - 1 - distance;
  };
  for (int count = in.VarintIn(0, 4096); count > 0; --count) {
    const uint64_t head = in.Varint();
    Step step{static_cast<int>(head % 4), back(head / 4), 0, 0};
    if (step.operation == kMultiply) {
      const size_t index = in.VarintIn(0, static_cast<int>(constants.size()));
      if (index == constants.size()) constants.push_back(ReadConstant(in, doubles));
      step.constant = constants[index];
    } else if (step.operation == kRound) {
      Require(doubles, "a program of floats rounds");
    } else {
      step.b = back(in.Varint());
    }
    steps_.push_back(step);
  }
  const auto values = static_cast<int64_t>(inputs + steps_.size());
  for (size_t i = 0; i < outputs; ++i) {
    const int64_t n = outputs_.emplace_back(in.SignedVarint());
    Require(n >= -values && n <= values, "an output is no value");
  }
}

template <typename Number>
std::vector<Number> Program::Run(std::vector<Number> values) const {
  values.resize(inputs_);
  for (const Step& step : steps_) {
    const Number a = values[step.a];
    const std::array<Number, 4> results = {a + values[step.b], a - values[step.b],
                                           a * static_cast<Number>(step.constant),
                                           std::floor(a + Number{0.5})};
    values.push_back(results[step.operation]);
  }
  std::vector<Number> outputs;
  for (const int64_t n : outputs_) {
    const Number value = n == 0 ? 0 : values[values.size() - std::abs(n)];
    outputs.push_back(n < 0 ? -value : value);
  }
  return outputs;
}

BlockCoding::BlockCoding(const Header& header) {
  Reader in(header.coding);
  scheme = in.Byte();
  Require(scheme <= kLifted && header.lossless == (scheme >= kIntegers), "the scheme is wrong");
  keep = in.Byte();
  Require(keep >= (header.lossless ? 8 : 1) && keep <= 8, "keep is out of range");
  name = in.Block();
  for (int k = 0; k < 8 && scheme == kIntegers; ++k) {
    scales[k] = std::bit_cast<float>(static_cast<uint32_t>(in.Unsigned(4)));
    Require(scales[k] >= 0x1p-32F && scales[k] <= 0x1p32F, "a scale is out of range");
  }
  inverse =
      scheme == kWhole ? Program(in, 64, 64, false) : Program(in, keep, 8, scheme == kIntegers);
  if (scheme == kLifted) forward = Program(in, 8, 8, false);
  Require(in.AtEnd(), "the coding field is too long");
}

FloatBlock BlockCoding::Inverse(FloatBlock block) const {
  if (scheme == kWhole) {
    std::ranges::copy(inverse.Run(Floats(block.begin(), block.end())), block.begin());
    return block;
  }
  const auto line = [&](const Floats& values) { return inverse.Run(values); };
  Pass<float>(block, true, keep, line);
  Pass<float>(block, false, 8, line);
  return block;
}

IntegerBlock BlockCoding::Inverse(IntegerBlock block) const {
  const auto line = [&](const std::vector<double>& values) {
    std::vector<int32_t> integers;
    for (const double value : inverse.Run(values)) {
      integers.push_back(static_cast<int32_t>(Clamp(value, -2147483647.0, 2147483647.0)));
    }
    return integers;
  };
  Pass<double>(block, true, 8, line);
  Pass<double>(block, false, 8, line);
  return block;
}

FloatBlock BlockCoding::Forward(FloatBlock block) const {
  const auto line = [&](const Floats& values) { return forward.Run(values); };
  Pass<float>(block, false, 8, line);
  Pass<float>(block, true, 8, line);
  return block;
}

}  // namespace reference
