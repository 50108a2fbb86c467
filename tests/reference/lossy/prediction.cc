// docs/format/lossy-images.md: prediction, but for chroma from luma.
#include "tests/reference/lossy/tile.h"

namespace reference::lossy {
namespace {

// T or S, from index 0 on.
struct Edge {
  float operator[](size_t i) const { return samples[std::min(i, samples.size() - 1)]; }

  Floats samples = {0};
};

Floats Fade(int n) {
  Floats fade(n);
  float value = 7.0F / 16;
  for (int i = 0; i < n && value > 0x1p-10F; ++i) {
    fade[i] = value;
    value *= static_cast<float>(2 * (Width(n) - 1) + 1) / 16;
  }
  return fade;
}

// a or l, with the value after the side's last.
Floats Side(const Edge& edge, int n, bool smoothed) {
  Floats side(n + 1);
  for (int i = 0; i <= n; ++i) {
    side[i] = smoothed ? (edge[i] + edge[i + 2]) * 0.25F + edge[i + 1] * 0.5F : edge[i + 1];
  }
  return side;
}

float Mean(const Floats& values, int count) {
  std::array<float, 4> s{};
  for (int i = 0; i < count; ++i) s[i % 4] += values[i];
  return (s[0] + s[1] + (s[2] + s[3])) / count;
}

Plane PlanarOrFlat(const Edge& top, const Edge& side, int w, int h, bool planar) {
  const Floats a = Side(top, w, planar && w * h > 32);
  const Floats l = Side(side, h, planar && w * h > 32);
  const Floats fade_w = Fade(w);
  const Floats fade_h = Fade(h);
  const float flat = (Mean(a, w) + Mean(l, h)) * 0.5F;
  Plane prediction(w, h);
  for (int j = 0; j < h; ++j) {
    const float d = (j + 1) * (0.5F / h);
    for (int i = 0; i < w; ++i) {
      const float v = planar ? (0.5F * l[j] + d * l[h]) + a[i] * (0.5F - d) +
                                   (i + 1) * ((a[w] - l[j]) * (0.5F / w))
                             : flat;
      prediction(i, j) = v + (l[j] - v) * fade_w[i] + (a[i] - v) * fade_h[j];
    }
  }
  return prediction;
}

std::array<float, 4> Taps(float t, int z) {
  const float u = 1 - t;
  const std::array cubic = {-t * u * u / 2, 1 + t * t * (3 * t - 5) / 2,
                            1 + u * u * (3 * u - 5) / 2, -t * t * u / 2};
  const std::array smooth = {u / 4, (1 + u) / 4, (1 + t) / 4, t / 4};
  std::array<float, 4> c{};
  for (int i = 0; i < 4; ++i) c[i] = cubic[i] + (smooth[i] - cubic[i]) * z / 4;
  return c;
}

Plane Directional(const Edge& top, const Edge& side, int w, int h, int k) {
  constexpr std::array kSlopes = {0, 1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 23, 26, 29, 32};
  const int s = k < 0 ? -kSlopes[-k] : kSlopes[k];
  const auto at = [&](int i) {
    return i < 0 && s < 0 ? side[std::min((-i * (8192 / -s) + 128) >> 8, h)] : top[i];
  };
  const Floats fade = Fade(w);
  Plane prediction(w, h);
  for (int j = 0; j < h; ++j) {
    const int o = (j + 1) * s >> 5;
    const float t = static_cast<float>((j + 1) * s & 31) / 32;
    const std::array c = Taps(t, s == 0 ? 0 : std::min(3 * (j + 1) / 8, 4));
    const float e = s < 0 ? 0 : side[j + 1] - (at(o) + (at(o + 1) - at(o)) * t);
    for (int i = 0; i < w; ++i) {
      prediction(i, j) = c[0] * at(o + i) + c[1] * at(o + i + 1) + c[2] * at(o + i + 2) +
                         c[3] * at(o + i + 3) + e * fade[i];
    }
  }
  return prediction;
}

Plane Transposed(const Plane& plane) {
  Plane transposed(plane.height(), plane.width());
  for (int j = 0; j < plane.height(); ++j) {
    for (int i = 0; i < plane.width(); ++i) transposed(j, i) = plane(i, j);
  }
  return transposed;
}

}  // namespace

Plane Predict(const Tile& tile, const Plane& samples, const Leaf& leaf) {
  const int x = leaf.x;
  const int y = leaf.y;
  const int w = leaf.w();
  const int h = leaf.h();
  Edge top;
  Edge side;
  for (int i = 0; y > 0 && i < std::min({w + leaf.right, w + h, tile.width - x}); ++i) {
    top.samples.push_back(samples(x + i, y - 1));
  }
  for (int j = 0; x > 0 && j < std::min({h + leaf.below, w + h, tile.height - y}); ++j) {
    side.samples.push_back(samples(x - 1, y + j));
  }
  if (x > 0 || y > 0) {
    top.samples[0] = side.samples[0] = samples(std::max(x - 1, 0), std::max(y - 1, 0));
  }

  if (!leaf.IsDirectional()) return PlanarOrFlat(top, side, w, h, leaf.mode == kPlanar);
  if (leaf.mode >= 31) return Directional(top, side, w, h, leaf.mode - 47);
  return Transposed(Directional(side, top, h, w, 15 - leaf.mode));
}

}  // namespace reference::lossy
