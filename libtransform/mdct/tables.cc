#include "libtransform/mdct/tables.h"

#include <array>
#include <bit>
#include <cmath>
#include <mutex>

#include "libtransform/math/trigonometry.h"

namespace cosette::mdct {
namespace {

using transform::CosPi;
using transform::SinPi;

template <typename Table>
struct Lazy {
  std::once_flag once;
  Table table;
};

template <typename Table>
using BySize = std::array<Lazy<Table>, std::bit_width(unsigned{kLongestBlock}) + 1>;

// Appends gain * exp(-i pi numerator / denominator).
void Append(ComplexTable& table, int64_t numerator, int64_t denominator, double gain = 1) {
  table.real.push_back(static_cast<float>(gain * CosPi(numerator, denominator)));
  table.imaginary.push_back(static_cast<float>(-gain * SinPi(numerator, denominator)));
}

DctTables MakeDctTables(int size) {
  const int points = size / 2;
  const int columns = FftColumns(size);
  const int rows = points / columns;
  DctTables tables;
  const double gain = std::sqrt(std::sqrt(2.0 / size));
  for (int n = 0; n < points; ++n) Append(tables.twist, 8 * n + 1, 8 * size, gain);
  for (int n = 0; n < rows / 2; ++n) Append(tables.row_roots, 2 * n, rows);
  for (int n = 0; n < columns / 2; ++n) Append(tables.column_roots, 2 * n, columns);
  for (int row = 0; row < rows; ++row) {
    const int frequency = BitReversed(row, rows);
    tables.row_of_frequency.push_back(frequency);
    for (int column = 0; column < columns; ++column) {
      Append(tables.between, 2 * frequency * column, points);
    }
  }
  return tables;
}

// The window rises as sin(pi/2 * (t + b (3t^2 - 2t^3 - t))) for t from 0 to 1, with b = 0, 1/2
// or 1.
WindowTables MakeWindowTables(int overlap, Window window) {
  const int64_t unit = 2 * overlap;
  const auto twice_b = static_cast<int64_t>(window);
  WindowTables tables;
  for (int64_t t = overlap - 1; t > 0; t -= 2) {
    const int64_t straight = t * unit * unit;
    const int64_t numerator = 2 * straight + twice_b * (t * t * (3 * unit - 2 * t) - straight);
    const int64_t denominator = 4 * unit * unit * unit;
    const double cosine = CosPi(numerator, denominator);
    const double sine = SinPi(numerator, denominator);
    tables.cosine.push_back(static_cast<float>(cosine));
    tables.sine.push_back(static_cast<float>(sine));
    tables.half_tangent.push_back(static_cast<float>(sine / (1 + cosine)));
  }
  return tables;
}

}  // namespace

const DctTables& DctTablesFor(int size) {
  static BySize<DctTables> all;
  Lazy<DctTables>& entry = all[std::bit_width(static_cast<unsigned>(size))];
  std::call_once(entry.once, [&] { entry.table = MakeDctTables(size); });
  return entry.table;
}

const WindowTables& WindowTablesFor(int overlap, Window window) {
  static std::array<BySize<WindowTables>, kWindowCount> all;
  Lazy<WindowTables>& entry =
      all[static_cast<size_t>(window)][std::bit_width(static_cast<unsigned>(overlap))];
  std::call_once(entry.once, [&] { entry.table = MakeWindowTables(overlap, window); });
  return entry.table;
}

}  // namespace cosette::mdct
