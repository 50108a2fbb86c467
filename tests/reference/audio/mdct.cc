#include "tests/reference/audio/mdct.h"

#include <algorithm>

namespace reference::audio {
namespace {

void AddBoundary(int p, int64_t overlap, int window, std::vector<Rotation>& rotations) {
  for (int i = 0; i < overlap / 2; ++i) {
    const int64_t t = overlap - 1 - 2 * i;
    const int64_t u = 2 * overlap;
    const int64_t d = 4 * u * u * u;
    const int64_t n = 2 * t * u * u + window * (t * t * (3 * u - 2 * t) - t * u * u);
    const double c = CosPi(n, d);
    const double s = SinPi(n, d);
    rotations.push_back({p - 1 - i, p + i, Float(c), Float(s), Float(s / (1 + c))});
  }
}

struct Complex {
  Complex operator+(Complex b) const { return {re + b.re, im + b.im}; }
  Complex operator-(Complex b) const { return {re - b.re, im - b.im}; }
  Complex operator*(Complex b) const { return {re * b.re - im * b.im, re * b.im + im * b.re}; }

  float re;
  float im;
};

// e.
Complex Phasor(int n, int d, double g = 1) {
  return {Float(g * CosPi(n, d)), Float(-g * SinPi(n, d))};
}

int BitReversal(int f, int n) {
  int reversal = 0;
  for (int bit = 1; bit < n; bit *= 2) reversal = 2 * reversal + f / bit % 2;
  return reversal;
}

// Returns the frequencies in order.
std::vector<Complex> Fft(std::vector<Complex> points) {
  const int n = static_cast<int>(points.size());
  for (int span = n; span >= 2; span /= 2) {
    for (int i = 0; i < span / 2; ++i) {
      const Complex factor = Phasor(2 * i * n / span, n);
      for (int group = 0; group < n; group += span) {
        const Complex a = points[group + i];
        const Complex b = points[group + i + span / 2];
        points[group + i] = a + b;
        points[group + i + span / 2] = (a - b) * factor;
      }
    }
  }
  std::vector<Complex> frequencies(n);
  for (int f = 0; f < n; ++f) frequencies[f] = points[BitReversal(f, n)];
  return frequencies;
}

}  // namespace

Layout ReadLayout(SideStream& side, int length) {
  Layout layout;
  NumberModel window_model;
  layout.window = side.Number(window_model);
  Require(layout.window == Clamp(layout.window, 0, 2), "unknown window");
  std::array<NumberModel, 2> models;
  int o = 0;
  for (int start = 0; start < length; start += 64 << o) {
    o += side.Number(models[start / (64 << o) % 2]);
    Require(o == Clamp(o, 0, 8), "a block size is out of range");
    Require(start + (64 << o) <= length, "the blocks are too long");
    layout.blocks.push_back({start, 64 << o});
  }
  return layout;
}

std::vector<Rotation> Rotations(const Layout& layout, int overlap_at_ends) {
  const std::vector<Block>& blocks = layout.blocks;
  Require(std::min(blocks.front().size, blocks.back().size) >= overlap_at_ends,
          "a block at an end is too short");
  std::vector<Rotation> rotations;
  AddBoundary(0, overlap_at_ends, layout.window, rotations);
  for (size_t i = 1; i < blocks.size(); ++i) {
    const int overlap = std::min(blocks[i - 1].size, blocks[i].size);
    AddBoundary(blocks[i].start, overlap, layout.window, rotations);
  }
  AddBoundary(blocks.back().start + blocks.back().size, overlap_at_ends, layout.window, rotations);
  return rotations;
}

Floats Dct4(const Floats& x) {
  const int size = static_cast<int>(x.size());
  const int half = size / 2;
  const int columns = size >= 512 ? 16 : 4;
  const int rows = half / columns;

  std::vector<Complex> twist(half);
  std::vector<Complex> z(half);
  for (int n = 0; n < half; ++n) {
    twist[n] = Phasor(8 * n + 1, 8 * size, std::sqrt(std::sqrt(2.0 / size)));
    z[n] = Complex{x[2 * n], x[size - 1 - 2 * n]} * twist[n];
  }

  std::vector<std::vector<Complex>> by_frequency(rows);
  for (int j = 0; j < columns; ++j) {
    std::vector<Complex> column(rows);
    for (int i = 0; i < rows; ++i) column[i] = z[i * columns + j];
    column = Fft(column);
    for (int f = 0; f < rows; ++f) by_frequency[f].push_back(column[f] * Phasor(2 * f * j, half));
  }

  Floats output(size);
  for (int f = 0; f < rows; ++f) {
    const std::vector<Complex> row = Fft(by_frequency[f]);
    for (int g = 0; g < columns; ++g) {
      const int k = f + rows * g;
      const Complex y = row[g] * twist[k];
      output[2 * k] = y.re;
      output[size - 1 - 2 * k] = -y.im;
    }
  }
  return output;
}

}  // namespace reference::audio
