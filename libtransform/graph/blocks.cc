#include "libtransform/graph/blocks.h"

#include <algorithm>

#include "libtransform/math/dyadic.h"
#include "libtransform/math/trigonometry.h"

namespace cosette::transform {

Signals Slice(const Signals& x, size_t first, size_t count, size_t step) {
  Signals slice(count);
  for (size_t i = 0; i < count; ++i) slice[i] = x[first + i * step];
  return slice;
}

Signals Evens(const Signals& x) { return Slice(x, 0, (x.size() + 1) / 2, 2); }

Signals Odds(const Signals& x) { return Slice(x, 1, x.size() / 2, 2); }

Signals Reversed(Signals x) {
  std::ranges::reverse(x);
  return x;
}

Signals Concatenate(Signals first, const Signals& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Signals Interleave(const Signals& evens, const Signals& odds) {
  Signals x(evens.size() + odds.size());
  for (size_t i = 0; i < x.size(); ++i) x[i] = i % 2 == 0 ? evens[i / 2] : odds[i / 2];
  return x;
}

Signals EvensThenOddsReversed(const Signals& x) { return Concatenate(Evens(x), Reversed(Odds(x))); }

Signals AlternateSigns(Signals x) {
  for (size_t i = 1; i < x.size(); i += 2) x[i] = -x[i];
  return x;
}

Signals operator*(double factor, Signals x) {
  for (Signal& value : x) value = factor * value;
  return x;
}

Folded Fold(const Signals& x) {
  Folded folded;
  for (size_t i = 0; i < x.size() / 2; ++i) {
    folded.sums.push_back(x[i] + x[x.size() - 1 - i]);
    folded.differences.push_back(x[i] - x[x.size() - 1 - i]);
  }
  if (x.size() % 2 == 1) folded.sums.push_back(x[x.size() / 2]);
  return folded;
}

SignalPair Butterfly(Signal a, Signal b) { return {a + b, a - b}; }

SignalPair SumAndHalfDifference(Signal a, Signal b) {
  const Signal sum = a + b;
  return {sum, Round(0.5 * sum) - b};
}

SignalPair MeanAndDifference(Signal a, Signal b) {
  const Signal difference = a - b;
  return {b + Round(0.5 * difference), difference};
}

SignalPair Rotate(Signal a, Signal b, double c, double s) {
  if (c == 0 || s == 0) return {c * a + s * b, c * b - s * a};
  if (Snapped(c - s) == 0) return {c * (a + b), c * (b - a)};
  if (Snapped(c + s) == 0) return {c * (a - b), c * (b + a)};
  const Signal shared = c * (a + b);
  return {shared + (s - c) * b, shared - (s + c) * a};
}

SignalPair RotateByAngle(Signal a, Signal b, int64_t numerator, int64_t denominator, double gain) {
  return Rotate(a, b, gain * CosPi(numerator, denominator), gain * SinPi(numerator, denominator));
}

SignalPair RotateByTangent(Signal a, Signal b, double t) { return {a + t * b, b - t * a}; }

SignalPair LiftedRotate(Signal a, Signal b, double p, double u) {
  b -= Round(p * a);
  a += Round(u * b);
  b -= Round(p * a);
  return {a, b};
}

}  // namespace cosette::transform
