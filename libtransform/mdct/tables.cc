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

// gain * exp(-i pi (first + n * step) / denominator) for each n.
ComplexTable Spiral(int count, int first, int step, int denominator, double gain = 1) {
  ComplexTable table(count);
  for (int n = 0; n < count; ++n) {
    table.real[n] = static_cast<float>(gain * CosPi(first + n * step, denominator));
    table.imaginary[n] = static_cast<float>(-gain * SinPi(first + n * step, denominator));
  }
  return table;
}

DctTables MakeDctTables(int size) {
  const int points = size / 2;
  const int columns = FftColumns(size);
  const int rows = points / columns;
  DctTables tables;
  tables.twist = Spiral(points, 1, 8, 8 * size, std::sqrt(std::sqrt(2.0 / size)));
  tables.row_roots = Spiral(rows / 2, 0, 2, rows);
  tables.column_roots = Spiral(columns / 2, 0, 2, columns);

  // A quarter of a turn holds every value, and takes an eighth of the time to make.
  std::vector<float> quarter(points / 4 + 1);
  for (int n = 0; n <= points / 4; ++n) quarter[n] = static_cast<float>(CosPi(2 * n, points));
  const auto cosine = [&](int n) {
    n = std::min(n, points - n);
    return n <= points / 4 ? quarter[n] : -quarter[points / 2 - n];
  };
  tables.between = ComplexTable(points);
  for (int row = 0; row < rows; ++row) {
    const int frequency = tables.row_of_frequency.emplace_back(BitReversed(row, rows));
    for (int column = 0; column < columns; ++column) {
      const int turn = frequency * column;
      tables.between.real[row * columns + column] = cosine(turn);
      tables.between.imaginary[row * columns + column] = -cosine(std::abs(points / 4 - turn));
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
  for (AlignedBuffer<float>* table : {&tables.cosine, &tables.sine, &tables.half_tangent})
    table->Reset(overlap / 2);
  for (int i = 0; i < overlap / 2; ++i) {
    const int64_t t = overlap - 1 - 2 * i;
    const int64_t straight = t * unit * unit;
    const int64_t numerator = 2 * straight + twice_b * (t * t * (3 * unit - 2 * t) - straight);
    const int64_t denominator = 4 * unit * unit * unit;
    const double cosine = CosPi(numerator, denominator);
    const double sine = SinPi(numerator, denominator);
    tables.cosine[i] = static_cast<float>(cosine);
    tables.sine[i] = static_cast<float>(sine);
    tables.half_tangent[i] = static_cast<float>(sine / (1 + cosine));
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
