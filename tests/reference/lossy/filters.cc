// docs/format/lossy-images.md: deblocking, deringing, and the borders between tiles.
#include "tests/reference/lossy/tile.h"

namespace reference::lossy {
namespace {

struct Offset {
  int dx;
  int dy;
};
constexpr Offset kAcrossLeft{1, 0};
constexpr Offset kAcrossTop{0, 1};

// `line(k)` is qk, and `line(-1 - k)` is pk.
template <typename Line>
float Amount(Line line, float jump_weight, float bend_weight, float step) {
  const auto p = [&](int k) { return static_cast<float>(line(-1 - k)); };
  const auto q = [&](int k) { return static_cast<float>(line(k)); };
  const float jump = (q(0) - p(0)) * 1.5F - (q(1) - p(1)) * 0.5F;
  const float bp = p(0) + p(2) - (p(1) + p(1));
  const float bq = q(0) + q(2) - (q(1) + q(1));
  const float doubt = jump * jump * jump_weight + (bp * bp + bq * bq) * bend_weight;
  return jump / (1 + doubt * (1 / (step * step)));
}

// The line whose q0 is at x, y.
void DeblockLine(const Group& group, int x, int y, Offset across, Plane& samples) {
  constexpr std::array kJ = {0.625F, 1.0F, 1.5F, 2.0F, 3.0F};
  constexpr std::array kG = {0.625F, 0.625F, 0.75F, 0.875F, 1.0F};
  const Leaf& before = group.LeafAt(x - across.dx, y - across.dy);
  const Leaf& after = group.LeafAt(x, y);
  if (&before == &after) return;
  const int z =
      (across.dx == 1 ? std::min(before.lw, after.lw) : std::min(before.lh, after.lh)) - 2;
  const auto line = [&](int k) -> float& { return samples(x + k * across.dx, y + k * across.dy); };
  const float amount = Amount(line, kJ[z], 0.625F * (1 << z), after.step);
  const int r = std::min(1 << z, 8);
  for (int k = 0; k < r; ++k) {
    const float share = kG[z] * (2 * (r - k) - 1) / (4 * r);
    line(-1 - k) += amount * share;
    if (samples.Has(x + k * across.dx, y + k * across.dy)) line(k) -= amount * share;
  }
}

// Zero for a square that is left alone.
Plane SquareSteps(const Tile& tile, const Group& group) {
  Plane steps((tile.width + 15) / 16, (tile.height + 15) / 16);
  for (int y = 0; y < tile.height; y += 4) {
    for (int x = 0; x < tile.width; x += 4) {
      const Leaf& leaf = group.LeafAt(x, y);
      if (leaf.HasLevels()) steps(x / 16, y / 16) = std::max(steps(x / 16, y / 16), leaf.step);
    }
  }
  return steps;
}

using Ring = std::array<Offset, 4>;

float Pull(const Tile& tile, const Plane& samples, int x, int y, const Ring& ring, float limit) {
  float pull = 0;
  for (const auto [dx, dy] : ring) {
    const float d = samples(Clamp(x + dx, 0, tile.width - 1), Clamp(y + dy, 0, tile.height - 1)) -
                    samples(x, y);
    pull += d * std::max(limit - d * d, 0.0F);
  }
  return pull;
}

// The lines whose q0 is in the pixel at x, y.
void SmoothLines(int x, int y, Offset across, float unit, Raster& image) {
  struct Pass {
    int r;
    float jump_weight;
    float bend_weight;
  };
  for (int channel = 0; channel < image.channels && !image.IsAlpha(channel); ++channel) {
    const auto line = [&](int k) -> int& {
      return image.At(x + k * across.dx, y + k * across.dy, channel);
    };
    for (const auto [r, jump_weight, bend_weight] : {Pass{8, 4, 16}, Pass{3, 0.25F, 0.5F}}) {
      const float amount = Amount(line, jump_weight, bend_weight, unit) / (4 * r);
      for (int k = 0; k < r; ++k) {
        const int change =
            static_cast<int>(amount * (2 * (r - k) - 1) + std::copysign(0.5F, amount));
        line(-1 - k) = Clamp(line(-1 - k) + change, 0, image.max_value);
        line(k) = Clamp(line(k) - change, 0, image.max_value);
      }
    }
  }
}

void SmoothBorder(const PlacedTile& earlier, const PlacedTile& later, Raster& image) {
  const float unit = std::min(earlier.unit, later.unit);
  if (earlier.top == later.top && earlier.left + earlier.width == later.left && later.width >= 8) {
    for (int j = 0; j < later.height; ++j) {
      SmoothLines(later.left, later.top + j, kAcrossLeft, unit, image);
    }
  }
  if (earlier.left == later.left && earlier.top + earlier.height == later.top &&
      later.height >= 8) {
    for (int i = 0; i < later.width; ++i) {
      SmoothLines(later.left + i, later.top, kAcrossTop, unit, image);
    }
  }
}

}  // namespace

void Deblock(const Group& group, Plane& samples) {
  for (int x = 4; x < samples.width(); x += 4) {
    for (int y = 0; y < samples.height(); ++y) DeblockLine(group, x, y, kAcrossLeft, samples);
  }
  for (int y = 4; y < samples.height(); y += 4) {
    for (int x = 0; x < samples.width(); ++x) DeblockLine(group, x, y, kAcrossTop, samples);
  }
}

void Dering(const Tile& tile, int group, Plane& samples) {
  constexpr Ring kFirst = {{{-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};
  constexpr Ring kSecond = {{{0, -2}, {-2, 0}, {2, 0}, {0, 2}}};
  const float w0 = (group == 0 ? 5.0F : 4.0F) / 64;
  const float w1 = (group == 0 ? 3.0F : 5.0F) / 64;
  const Plane steps = SquareSteps(tile, tile.groups[group]);
  const Plane deblocked = samples;
  for (int y = 0; y < tile.height; ++y) {
    for (int x = 0; x < tile.width; ++x) {
      const float step = steps(x / 16, y / 16);
      if (step == 0) continue;
      const float limit = 2 * step * step;
      samples(x, y) += (Pull(tile, deblocked, x, y, kFirst, limit) * w0 +
                        Pull(tile, deblocked, x, y, kSecond, limit) * w1) *
                       (1 / limit);
    }
  }
}

void SmoothBorders(const std::vector<PlacedTile>& tiles, Raster& image) {
  for (const bool within_a_strip : {true, false}) {
    for (const PlacedTile& later : tiles) {
      for (const PlacedTile& earlier : tiles) {
        if ((earlier.top == later.top) == within_a_strip) SmoothBorder(earlier, later, image);
      }
    }
  }
}

}  // namespace reference::lossy
