#include "tests/reference/transforms.h"

#include <numbers>
#include <utility>

namespace reference {
namespace {

template <typename Number>
using Line = std::array<Number, 8>;

constexpr int kAlongRow = 1;
constexpr int kAlongColumn = 8;

template <typename Number, typename Steps>
void RunPass(std::array<Number, 64>& block, int along, Steps steps) {
  const int across = along == kAlongRow ? kAlongColumn : kAlongRow;
  for (int i = 0; i < 8; ++i) {
    Line<Number> line;
    for (int k = 0; k < 8; ++k) line[k] = block[i * across + k * along];
    line = steps(line);
    for (int k = 0; k < 8; ++k) block[i * across + k * along] = line[k];
  }
}

// The parameters of R, in 32nds.
struct Rotation {
  int p;
  int u;
};

// The undoing of each building block in wrapping integers.
struct IntegerSteps {
  using Number = uint32_t;
  using Pair = std::pair<Number, Number>;

  // [m x / 2^s], with the multiplier in its lowest terms.
  static Number Times(int in_32nds, Number x) {
    const int twos = std::countr_zero(static_cast<unsigned>(in_32nds));
    const int s = 5 - twos;
    return static_cast<int32_t>((in_32nds >> twos) * x + (1U << s) / 2) >> s;
  }
  static Number Half(Number x) { return Times(16, x); }

  static Pair M(Number s, Number d) {
    const Number b = s - Half(d);
    return {d + b, b};
  }
  static Pair S(Number s, Number d) {
    const Number b = Half(s) - d;
    return {s - b, b};
  }
  static Pair MFromDifference(Number s, Number d) { return M(s, d); }
  static Pair MOntoDifference(Number s, Number d) { return M(s, d); }
  static std::array<Number, 4> W(Number w0, Number w1, Number w2, Number w3) {
    const Number a = w0 + w2;
    const Number b = w1 - w3;
    const Number h = Half(a - b);
    return {a - (h - w3), b + (h - w2), h - w2, h - w3};
  }
};

// The same in floats, for the lossy form.
struct FloatSteps {
  using Number = float;
  using Pair = std::pair<Number, Number>;

  static float Times(int in_32nds, float x) { return static_cast<float>(in_32nds) / 32 * x; }

  static Pair M(float s, float d) {
    const float a = (s + d) * 0.5F;
    return {a, s - a};
  }
  static Pair S(float s, float d) { return M(s, d); }
  static Pair MFromDifference(float s, float d) {
    const float b = (s - d) * 0.5F;
    return {s - b, b};
  }
  static Pair MOntoDifference(float s, float d) {
    const float b = (s - d) * 0.5F;
    return {d + b, b};
  }
  static std::array<float, 4> W(float w0, float w1, float w2, float w3) {
    const auto [a, b] = M(w0, w2);
    const auto [c, d] = M(w1, w3);
    const auto [v0, v3] = M(a, c);
    const auto [v1, v2] = M(b, d);
    return {v0, v1, v2, v3};
  }
};

// The four lifted graphs, run backwards. A half is s_0 to s_3, or d_0 to d_3.
template <typename Undo>
struct LiftedInverse {
  using Number = typename Undo::Number;
  using Half = std::array<Number, 4>;

  static typename Undo::Pair R(Number a, Number b, Rotation by) {
    b += Undo::Times(by.p, a);
    a -= Undo::Times(by.u, b);
    b += Undo::Times(by.p, a);
    return {a, b};
  }

  static Half Even(Transform transform, const Line<Number>& x) {
    if (transform == Transform::kIntDct) {
      const auto [e1, e3] = R(x[2], x[6], {6, 12});
      return Undo::W(x[0], e1, x[4], e3);
    }
    const auto [e0, e1] =
        transform == Transform::kBinDctL ? Undo::M(x[0], x[4]) : Undo::MFromDifference(x[0], x[4]);
    const auto [e2, e3] = R(x[2], x[6], {20, 30});
    const auto [s0, s3] = Undo::M(e0, e3);
    const auto [s1, s2] = Undo::M(e1, e2);
    return {s0, s1, s2, s3};
  }

  static Half OddOfBinDctC(const Line<Number>& x) {
    const auto [f0, f3] = R(x[1], x[7], {26, 32});
    const auto [f1, f2] = R(x[5], x[3], {8, 16});
    const auto [d0, a] = Undo::M(f0, f1);
    const auto [d3, b] = Undo::M(f3, f2);
    const auto [minus_d1, d2] = R(a, b, {14, 24});
    return {d0, -minus_d1, d2, d3};
  }

  static Half OddOfBinDctL(const Line<Number>& x) {
    const auto [g, h] = Undo::M(x[1], x[7]);
    const auto [a3, a1] = Undo::M(g, x[3]);
    const auto [a0, a2] = Undo::M(h, x[5]);
    const auto [d0, d3] = R(a0, a3, {10, 18});
    const auto [d1, d2] = R(a1, a2, {3, 6});
    return {d0, d1, d2, d3};
  }

  static Half OddOfBinDctS(const Line<Number>& x) {
    const auto [g, h] = Undo::MOntoDifference(x[3], x[5]);
    const auto [a0, a1] = Undo::M(x[1], g);
    const auto [a3, a2] = Undo::S(h, x[7]);
    const auto [d0, d3] = R(a0, a3, {26, 31});
    const auto [d1, d2] = R(a1, a2, {17, 26});
    return {d0, d1, d2, d3};
  }

  static Half OddOfIntDct(const Line<Number>& x) {
    const auto [a0, a3] = R(x[1], x[7], {3, 6});
    const auto [a1, a2] = R(x[3], x[5], {10, 18});
    const auto [o0, o1] = R(a0, a1, {6, 12});
    const auto [o2, o3] = R(a2, a3, {6, 12});
    const auto [d3, d2, d1, d0] = Undo::W(o0, o1, o2, o3);
    return {d0, d1, d2, d3};
  }

  static Line<Number> Run(Transform transform, const Line<Number>& x) {
    const Half s = Even(transform, x);
    const Half d = transform == Transform::kBinDctC   ? OddOfBinDctC(x)
                   : transform == Transform::kBinDctL ? OddOfBinDctL(x)
                   : transform == Transform::kBinDctS ? OddOfBinDctS(x)
                                                      : OddOfIntDct(x);
    Line<Number> samples;
    for (int i = 0; i < 4; ++i) {
      const auto [left, right] = Undo::M(s[i], d[3 - i]);
      samples[i] = left;
      samples[7 - i] = right;
    }
    return samples;
  }
};

// The squares of the scales and gains, in the order of Transform after kDct.
constexpr std::array<Line<double>, 4> kSquaredScales = {{{8, 1, 1, 0.25, 2, 0.25, 1, 1},
                                                         {8, 2, 1, 0.25, 2, 0.25, 1, 0.5},
                                                         {8, 1, 1, 0.5, 2, 0.125, 1, 1},
                                                         {2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5}}};
constexpr std::array<Line<double>, 4> kSquaredGains = {{{8, 4, 4, 4, 8, 4, 4, 4},
                                                        {8, 8, 4, 4, 8, 4, 4, 8},
                                                        {8, 4, 4, 8, 8, 8, 4, 4},
                                                        {8, 8, 8, 8, 8, 8, 8, 8}}};

// Q(a, b; c, p, q) and its three sets of constants.
struct Turn {
  std::pair<float, float> operator()(float a, float b) const {
    const float t = c * (a + b);
    return {t + p * a, t + q * b};
  }
  float c, p, q;
};
constexpr Turn kQ1{0.541196100146197F, 0.7653668647301796F, -1.8477590650225735F};
constexpr Turn kQ2{0.8314696123025452F, -0.27589937928294306F, -1.3870398453221475F};
constexpr Turn kQ3{0.9807852804032304F, -0.7856949583871022F, -1.1758756024193586F};
constexpr float kRootTwo = std::numbers::sqrt2_v<float>;
constexpr float kDctGain = kRootTwo / 4;

std::pair<float, float> Butterfly(float a, float b) { return {a + b, a - b}; }

Line<float> DctLine(const Line<float>& x) {
  const auto [s0, d0] = Butterfly(x[0], x[7]);
  const auto [s1, d1] = Butterfly(x[1], x[6]);
  const auto [s2, d2] = Butterfly(x[2], x[5]);
  const auto [s3, d3] = Butterfly(x[3], x[4]);
  const auto [e0, e3] = Butterfly(s0, s3);
  const auto [e1, e2] = Butterfly(s1, s2);
  const auto [y0, y4] = Butterfly(e0, e1);
  const auto [y2, y6] = kQ1(e3, e2);
  const auto [a0, a3] = kQ2(d0, d3);
  const auto [a1, a2] = kQ3(d1, d2);
  const auto [g, y3] = Butterfly(a3, a1);
  const auto [h, y5] = Butterfly(a0, a2);
  const auto [y1, y7] = Butterfly(g, h);
  Line<float> y = {y0, y1, y2, kRootTwo * y3, y4, kRootTwo * y5, y6, y7};
  for (float& value : y) value *= kDctGain;
  return y;
}

Line<float> InverseDctLine(Line<float> y) {
  for (float& value : y) value *= kDctGain;
  const auto [e0, e1] = Butterfly(y[0], y[4]);
  const auto [e3, e2] = kQ1(y[2], y[6]);
  const auto [s0, s3] = Butterfly(e0, e3);
  const auto [s1, s2] = Butterfly(e1, e2);
  const auto [g, h] = Butterfly(y[1], y[7]);
  const auto [a3, a1] = Butterfly(g, kRootTwo * y[3]);
  const auto [a0, a2] = Butterfly(h, kRootTwo * y[5]);
  const auto [d0, d3] = kQ2(a0, a3);
  const auto [d1, d2] = kQ3(a1, a2);
  return {s0 + d0, s1 + d1, s2 + d2, s3 + d3, s3 - d3, s2 - d2, s1 - d1, s0 - d0};
}

}  // namespace

Transform FindTransform(std::string_view name) {
  constexpr std::array kNames = {"dct", "bindct-c", "bindct-l", "bindct-s", "intdct"};
  for (size_t i = 0; i < kNames.size(); ++i) {
    if (name == kNames[i]) return static_cast<Transform>(i);
  }
  throw Invalid("the reference decoder does not have this transform");
}

IntegerBlock LosslessInverse(Transform transform, IntegerBlock block) {
  auto wrapping = std::bit_cast<std::array<uint32_t, 64>>(block);
  for (const int along : {kAlongColumn, kAlongRow}) {
    RunPass(wrapping, along,
            [&](Line<uint32_t> x) { return LiftedInverse<IntegerSteps>::Run(transform, x); });
  }
  return std::bit_cast<IntegerBlock>(wrapping);
}

double LosslessScale(Transform transform, int k) {
  return std::sqrt(kSquaredScales.at(static_cast<int>(transform) - 1)[k]);
}

FloatBlock LossyInverse(Transform transform, FloatBlock block) {
  for (const int along : {kAlongColumn, kAlongRow}) {
    RunPass(block, along, [&](Line<float> x) {
      if (transform == Transform::kDct) return InverseDctLine(x);
      for (int k = 0; k < 8; ++k) {
        x[k] *= static_cast<float>(std::sqrt(kSquaredGains[static_cast<int>(transform) - 1][k]));
      }
      return LiftedInverse<FloatSteps>::Run(transform, x);
    });
  }
  return block;
}

FloatBlock ForwardDct(FloatBlock block) {
  for (const int along : {kAlongRow, kAlongColumn}) RunPass(block, along, DctLine);
  return block;
}

}  // namespace reference
