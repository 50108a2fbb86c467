#include "tests/reference/mixture_inputs.h"

namespace reference::wave {
namespace {

// clang-format off
constexpr std::array<Tap, 30> kNearTaps = {{
    kW, kN, kNW, kNE, kWW, kNN, kNNE, kNWW, kNNW, kNNEE, kNNWW, kWWW, kNNN,
    {1, -3}, {-3, -1}, {-1, -3}, {3, -2}, {2, -3}, {-3, 1}, {-4, 0}, {0, -4}, {-3, -2},
    {-2, -3}, {3, -3}, {-4, -1}, {1, -4}, {-1, -4}, {2, -4}, {-4, 1}, {4, -3}}};
constexpr std::array<Tap, 12> kRoundTaps = {{
    kW, kN, kNW, kNE, kE, kS, kWW, kNN, kSW, kSE, {2, 0}, {2, -1}}};
// clang-format on

// The count from `near`, then that from `round` for each reference.
using TapCounts = std::array<int, 3>;

struct GroupCounts {
  TapCounts values;
  TapCounts errors;
};

// By the number of references.
constexpr std::array<TapCounts, 3> kLocalCounts = {{{10}, {6, 4}, {4, 4, 2}}};
constexpr std::array<GroupCounts, 3> kFilterCounts = {
    {{{12}, {6}}, {{7, 6}, {4, 0}}, {{6, 4, 4}, {2, 0, 0}}}};
constexpr std::array<GroupCounts, 3> kAllCounts = {
    {{{30}, {30}}, {{18, 12}, {12, 12}}, {{14, 8, 8}, {10, 6, 6}}}};

float Moved(const Surroundings& around, Tap n) {
  return around.references() > 0 ? around.V(n) + around.V(0, kC) - around.V(0, n) : around.V(n);
}

// What `size` is taken of in a group, after one with the counts `had`.
Floats Group(const Surroundings& around, float centre, const GroupCounts& had,
             const GroupCounts& counts) {
  Floats d;
  for (int i = had.values[0]; i < counts.values[0]; ++i) {
    d.push_back(Moved(around, kNearTaps[i]) - centre);
  }
  for (int i = had.errors[0]; i < counts.errors[0]; ++i) d.push_back(around.E(kNearTaps[i]));
  const auto rise = [&](int k, int i) { return around.V(k, kRoundTaps[i]) - around.V(k, kC); };
  for (int k = 0; k < around.references(); ++k) {
    for (int i = had.values[k + 1]; i < counts.values[k + 1]; ++i) {
      d.push_back(k == 0 ? rise(0, i) * 0.25F : rise(1, i) - rise(0, i));
    }
    for (int i = had.errors[k + 1]; i < counts.errors[k + 1]; ++i) {
      d.push_back(around.E(k, kRoundTaps[i]) * 0.5F);
    }
  }
  return d;
}

}  // namespace

LocalSample LocalTerms(const Surroundings& around, float mean) {
  const TapCounts& counts = kLocalCounts[around.references()];
  LocalSample z{};
  int next = 0;
  for (int i = 0; i < counts[0]; ++i) z[next++] = around.V(kNearTaps[i]) - mean;
  for (int k = 0; k < around.references(); ++k) {
    for (int i = 0; i < counts[k + 1]; ++i)
      z[next++] = around.V(k, kRoundTaps[i]) - around.V(k, kC);
  }
  return z;
}

MixtureInputs MakeMixtureInputs(const Surroundings& around, Forecast start, std::array<float, 2> h,
                                const std::array<Misses, kLanes>& misses) {
  const int references = around.references();
  const Place& place = around.place();
  const float unit = start.scale + 0.25F;
  const float g0 = Clamp(h[0] / unit, -8.0F, 8.0F) * unit;
  const float g1 = Clamp(h[1] / unit, -8.0F, 8.0F) * unit;
  const float centre = start.mean + g0 * 0.75F;
  Floats x;
  const auto add_size = [&](float d) { x.push_back(d / (unit * 2 + std::abs(d) * 0.25F)); };
  const auto add_level = [&](float l) { x.push_back(Clamp((l - Lg(unit)) * 0.5F, -4.0F, 4.0F)); };

  add_size(g0 * 2);
  add_size((g1 - g0) * 2);
  for (int k = 0; k < references; ++k) add_size(around.E(k, kC));
  const GroupCounts& filter = kFilterCounts[references];
  for (const float d : Group(around, centre, {}, filter)) add_size(d);
  for (const float d : Group(around, centre, filter, kAllCounts[references])) add_size(d);

  x.push_back(1);
  x.push_back(std::min(Lg(unit) * 0.5F, 2.0F));
  x.push_back(Clamp((centre - Near(Clamp(centre, -0x1p20F, 0x1p20F))) / unit, -2.0F, 2.0F));
  x.push_back(Clamp(centre * (2 / around.Top()) - 1, -2.0F, 2.0F));
  for (int k = 0; k < references; ++k) x.push_back(around.V(k, kC) * (2 / around.Top(k)) - 1);
  const Misses& above = misses[std::max(place.lane - 1, 0)];
  for (int i = 0; i < 3; ++i) add_level(Lg(above[i] + misses[place.lane][i] + 0.25F) - 1);
  for (const int n : {place.x, place.y, place.x ^ place.y}) x.push_back(n % 2 == 1 ? 0.5F : -0.5F);
  for (const int n : {place.x, place.y}) x.push_back(n % 8 == 0 ? 1.0F : 0.0F);
  for (const float term : around.ScaleTerms(centre)) add_level(term - 1);
  return {unit, centre, Moved(around, kW), Moved(around, kN), x};
}

}  // namespace reference::wave
