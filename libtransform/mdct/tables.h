// The constants of the MDCT kernels. Each table is made when it is first asked for, from any
// thread.
#pragma once

#include <vector>

#include "libtransform/mdct/mdct.h"

namespace cosette::mdct {

struct ComplexTable {
  explicit ComplexTable(size_t size = 0) : real(size), imaginary(size) {}

  AlignedBuffer<float> real;
  AlignedBuffer<float> imaginary;
};

// The DCT-IV of `size` runs an FFT of size / 2 points, laid out as a matrix with this many columns.
constexpr int FftColumns(int size) { return size >= 512 ? 16 : 4; }

constexpr int BitReversed(int index, int count) {
  int reversed = 0;
  for (; count > 1; count /= 2, index /= 2) reversed = 2 * reversed + index % 2;
  return reversed;
}

struct DctTables {
  // (2 / size)^(1/4) exp(-i pi (n + 1/8) / size), before the FFT and after it.
  ComplexTable twist;
  // exp(-2 pi i n / rows) and exp(-2 pi i n / columns), for half a turn.
  ComplexTable row_roots;
  ComplexTable column_roots;
  // Where frequency k of the first pass lies.
  std::vector<int> row_of_frequency;
  // Between the passes, in the matrix's layout: exp(-2 pi i frequency column / (size / 2)).
  ComplexTable between;
};

// The rotation of the two samples at each distance from a boundary, nearest first.
struct WindowTables {
  AlignedBuffer<float> cosine;
  AlignedBuffer<float> sine;
  AlignedBuffer<float> half_tangent;
};

const DctTables& DctTablesFor(int size);
const WindowTables& WindowTablesFor(int overlap, Window window);

}  // namespace cosette::mdct
