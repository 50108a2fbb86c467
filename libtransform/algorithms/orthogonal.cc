#include "libtransform/algorithms/orthogonal.h"

#include <cmath>

#include "libtransform/graph/blocks.h"
#include "libtransform/math/trigonometry.h"
#include "libtransform/real/definitions.h"

namespace cosette::transform {
namespace {

// Theorem 5.4: the rotation as upper, lower and upper lifting steps.
SignalPair RotateByLifting(Signal a, Signal b, int64_t numerator, int64_t denominator) {
  const double tangent = TanPi(numerator, 2 * denominator);
  a += Round(tangent * b);
  b += Round(-SinPi(numerator, denominator) * a);
  a += Round(tangent * b);
  return {a, b};
}

SignalPair ButterflyByLifting(Signal a, Signal b) {
  const auto [sum, difference] = RotateByLifting(a, b, 1, 4);
  return {sum, -difference};
}

template <typename Merge>
Signals Join(const Signals& cosines, const Signals& sines, Merge merge) {
  const size_t quarter = cosines.size() - 1;
  Signals y(2 * quarter);
  y.front() = cosines.front() - sines.front();
  y.back() = cosines.back() + sines.back();
  for (size_t k = 1; k < quarter; ++k) {
    std::tie(y[2 * k - 1], y[2 * k]) = merge(cosines[k], sines[k]);
  }
  return y;
}

struct Recursion {
  enum class Scaling { kBare, kOrthogonal, kLiftedA, kLiftedB };
  using enum Scaling;
  Scaling scaling;

  Signals Dct2(const Signals& x) const {
    const size_t size = x.size();
    if (size == 1) return x;
    const bool lifted = scaling == kLiftedA || (scaling == kLiftedB && size == 2);
    Signals sums(size / 2);
    Signals differences(size / 2);
    for (size_t n = 0; n < size / 2; ++n) {
      std::tie(sums[n], differences[n]) =
          (lifted ? ButterflyByLifting : Butterfly)(x[n], x[size - 1 - n]);
    }
    return Interleave(Dct2(sums), Dct4(differences));
  }

  Signals Dct4(const Signals& x) const {
    const size_t size = x.size();
    if (size == 1) return scaling == kBare ? kSqrtHalf * x : x;
    Signals upper(size / 2);
    Signals lower(size / 2);
    for (size_t n = 0; n < size / 2; ++n) {
      std::tie(upper[n], lower[n]) = Rotate(x[n], x[size - 1 - n], 2 * n + 1, size);
    }
    // At 4 points, algorithm B spends its factor of sqrt(2) on the halves instead of the join.
    const bool early = scaling == kLiftedB && size == 4;
    const Recursion halves{early ? kOrthogonal : scaling};
    Signals cosines = halves.Dct2(upper);
    Signals sines = halves.Dct2(-1 * AlternateSigns(lower));
    const bool lifted = scaling == kLiftedA || early;
    if (size > 2 && !lifted) {
      cosines[0] = ScaleUnpaired(cosines[0]);
      sines[0] = ScaleUnpaired(sines[0]);
    }
    cosines.emplace_back();
    sines.emplace_back();
    return Join(cosines, Reversed(sines), lifted ? ButterflyByLifting : Butterfly);
  }

  SignalPair Rotate(Signal a, Signal b, size_t odd, size_t size) const {
    if (scaling == kLiftedA || scaling == kLiftedB) return RotateByLifting(a, b, odd, 4 * size);
    return RotateByAngle(a, b, odd, 4 * size, scaling == kOrthogonal && size == 2 ? kSqrt2 : 1);
  }

  // The two outputs that pass no butterfly need its gain.
  Signal ScaleUnpaired(Signal x) const {
    if (scaling == kBare) return x;
    return scaling == kLiftedB ? Round(kSqrt2 * x) : kSqrt2 * x;
  }

  Graph Traced(size_t size, Kind kind) const {
    const double energy = scaling == kOrthogonal ? size : scaling == kLiftedB ? size / 2 : 1;
    return Trace(
        size, [&](const Signals& x) { return kind == Kind::kDct2 ? Dct2(x) : Dct4(x); },
        std::sqrt(1 / energy));
  }
};

Recursion Lifted(LiftedAlgorithm algorithm) {
  return {algorithm == LiftedAlgorithm::kA ? Recursion::kLiftedA : Recursion::kLiftedB};
}

}  // namespace

Signals SplitRadixDct2(const Signals& x) { return Recursion{Recursion::kBare}.Dct2(x); }

Signals SplitRadixDct4(const Signals& x) { return Recursion{Recursion::kBare}.Dct4(x); }

Graph OrthogonalDct2(size_t size) {
  return Recursion{Recursion::kOrthogonal}.Traced(size, Kind::kDct2);
}

Graph OrthogonalDct4(size_t size) {
  return Recursion{Recursion::kOrthogonal}.Traced(size, Kind::kDct4);
}

Graph LiftedDct2(size_t size, LiftedAlgorithm algorithm) {
  return Lifted(algorithm).Traced(size, Kind::kDct2);
}

Graph LiftedDct4(size_t size, LiftedAlgorithm algorithm) {
  return Lifted(algorithm).Traced(size, Kind::kDct4);
}

Signals JoinQuarters(const Signals& cosines, const Signals& sines) {
  return Join(cosines, sines, Butterfly);
}

}  // namespace cosette::transform
