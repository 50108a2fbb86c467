// Building blocks for algorithms: reorderings, butterflies and plane rotations.
#pragma once

#include <utility>

#include "libtransform/graph/graph.h"

namespace cosette::transform {

using SignalPair = std::pair<Signal, Signal>;

// `count` elements from `first` on, `step` apart.
Signals Slice(const Signals& x, size_t first, size_t count, size_t step = 1);
Signals Evens(const Signals& x);
Signals Odds(const Signals& x);
Signals Reversed(Signals x);
Signals Concatenate(Signals first, const Signals& second);
// evens[0], odds[0], evens[1], ...
Signals Interleave(const Signals& evens, const Signals& odds);
// x[0], x[2], ..., x[3], x[1]: the order in which the DCT-II becomes a DFT.
Signals EvensThenOddsReversed(const Signals& x);
// x[0], -x[1], x[2], ...
Signals AlternateSigns(Signals x);
Signals operator*(double factor, Signals x);

// x[i] + x[n - 1 - i] and x[i] - x[n - 1 - i] for i < n / 2. The middle of an odd length is
// appended to the sums unchanged.
struct Folded {
  Signals sums;
  Signals differences;
};
Folded Fold(const Signals& x);

// (a + b, a - b)
SignalPair Butterfly(Signal a, Signal b);
// The two butterflies of determinant 1: (a + b, about (a - b) / 2) and (about (a + b) / 2, a - b).
SignalPair SumAndHalfDifference(Signal a, Signal b);
SignalPair MeanAndDifference(Signal a, Signal b);

// (c a + s b, c b - s a) in three multiplications and three additions.
SignalPair Rotate(Signal a, Signal b, double c, double s);
// The same with c and s the cosine and sine of pi * numerator / denominator, times `gain`.
SignalPair RotateByAngle(Signal a, Signal b, int64_t numerator, int64_t denominator,
                         double gain = 1);

// (a + t b, b - t a): the rotation by atan t, without its normalisation.
SignalPair RotateByTangent(Signal a, Signal b, double t);

// The rotation by phi as three rounded lifting steps, with p near tan(phi / 2) and u near sin phi.
SignalPair LiftedRotate(Signal a, Signal b, double p, double u);

}  // namespace cosette::transform
