#include "libtransform/mdct/kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "libtransform/mdct/kernels.cc"
#include <hwy/foreach_target.h>

#include "libtransform/mdct/generic_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cosette::mdct::HWY_NAMESPACE {

using namespace generic::HWY_NAMESPACE;

template <typename V>
struct Complex {
  V real;
  V imaginary;
};

template <typename V>
HWY_INLINE Complex<V> Times(Complex<V> a, Complex<V> b) {
  return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
}

template <typename V>
HWY_INLINE Complex<V> Entries(const ComplexTable& table, int index) {
  return {Read<V>(&table.real[index]), Read<V>(&table.imaginary[index])};
}

template <typename V>
HWY_INLINE Complex<V> SameEntry(const ComplexTable& table, int index) {
  return {All<V>(table.real[index]), All<V>(table.imaginary[index])};
}

// The DCT-IV through a complex FFT of half its size. The points form a matrix, and each of the
// FFT's two passes transforms whole columns side by side, so no operation mixes lanes. A row is
// stored as its real parts, then its imaginary parts.
template <typename V, int kColumns>
struct Dct4Kernel {
  static constexpr int kRow = 2 * kColumns;
  static constexpr int kLanes = kLanesOf<V>;

  static HWY_INLINE Complex<V> At(const float* place) {
    return {Read<V>(place), Read<V>(place + kColumns)};
  }
  static HWY_INLINE void Set(float* place, Complex<V> value) {
    Write(place, value.real);
    Write(place + kColumns, value.imaginary);
  }
  static HWY_INLINE void Butterfly(Complex<V>& a, Complex<V>& b, Complex<V> root) {
    const Complex<V> difference{a.real - b.real, a.imaginary - b.imaginary};
    a = {a.real + b.real, a.imaginary + b.imaginary};
    b = Times(difference, root);
  }

  // Two radix-2 stages in one visit to memory, on groups of `span` rows.
  static HWY_INLINE void TwoStages(float* matrix, int rows, int span, const ComplexTable& roots) {
    const int stride = rows / span;
    const int quarter = span / 4 * kRow;
    for (int i = 0; i < span / 4; ++i) {
      const Complex<V> first = SameEntry<V>(roots, i * stride);
      const Complex<V> second = SameEntry<V>(roots, i * stride + rows / 4);
      const Complex<V> inner = SameEntry<V>(roots, 2 * i * stride);
      for (int row = i; row < rows; row += span) {
        for (int column = 0; column < kColumns; column += kLanes) {
          float* place = matrix + row * kRow + column;
          Complex<V> a = At(place), b = At(place + quarter);
          Complex<V> c = At(place + 2 * quarter), d = At(place + 3 * quarter);
          Butterfly(a, c, first);
          Butterfly(b, d, second);
          Butterfly(a, b, inner);
          Butterfly(c, d, inner);
          Set(place, a);
          Set(place + quarter, b);
          Set(place + 2 * quarter, c);
          Set(place + 3 * quarter, d);
        }
      }
    }
  }

  // Decimation in frequency: leaves the rows in bit-reversed order.
  static HWY_INLINE void TransformColumns(float* matrix, int rows, const ComplexTable& roots) {
    int span = rows;
    for (; span >= 4; span /= 4) TwoStages(matrix, rows, span, roots);
    if (span == 1) return;
    for (int row = 0; row < rows; row += 2) {
      for (int column = 0; column < kColumns; column += kLanes) {
        float* place = matrix + row * kRow + column;
        Complex<V> a = At(place), b = At(place + kRow);
        Butterfly(a, b, SameEntry<V>(roots, 0));
        Set(place, a);
        Set(place + kRow, b);
      }
    }
  }

  // Transposes the listed rows into a square tile.
  static HWY_INLINE void GatherTile(const float* matrix, const int* rows, float* tile) {
    for (int i = 0; i < kColumns; i += 4) {
      for (int part = 0; part < kRow; part += kColumns) {
        for (int column = 0; column < kColumns; column += 4) {
          const float* from = matrix + part + column;
          Transpose4<V>(from + rows[i] * kRow, from + rows[i + 1] * kRow, from + rows[i + 2] * kRow,
                        from + rows[i + 3] * kRow, tile + column * kRow + part + i, kRow);
        }
      }
    }
  }

  static void Run(const float* in, float* out, int size, int outputs, float* scratch) {
    const DctTables& tables = DctTablesFor(size);
    const int points = size / 2;
    const int rows = points / kColumns;
    float* matrix = scratch;
    for (int n = 0; n < points; n += kLanes) {
      const Complex<V> pair{ReadAlternate<V, 0>(in + 2 * n),
                            Reversed(ReadAlternate<V, 1>(in + size - 2 * (n + kLanes)))};
      Set(matrix + n / kColumns * kRow + n % kColumns, Times(pair, Entries<V>(tables.twist, n)));
    }
    TransformColumns(matrix, rows, tables.row_roots);
    for (int n = 0; n < points; n += kLanes) {
      float* place = matrix + n / kColumns * kRow + n % kColumns;
      Set(place, Times(At(place), Entries<V>(tables.between, n)));
    }

    // Point k gives coefficients 2k and size - 1 - 2k, so a low band needs only the two ends.
    const int needed = (outputs + 2 * kColumns - 1) / (2 * kColumns) * kColumns;
    float* even = scratch + size;
    float* odd = even + points;
    for (int first = 0; first < rows; first += kColumns) {
      HWY_ALIGN float tile[kColumns * kRow];
      GatherTile(matrix, &tables.row_of_frequency[first], tile);
      TransformColumns(tile, kColumns, tables.column_roots);
#pragma GCC unroll 16
      for (int row = 0; row < kColumns; ++row) {
        const int k = first + rows * BitReversed(row, kColumns);
        if (k >= needed && k < points - needed) continue;
        for (int column = 0; column < kColumns; column += kLanes) {
          const Complex<V> value =
              Times(At(tile + row * kRow + column), Entries<V>(tables.twist, k + column));
          Write(even + k + column, value.real);
          Write(odd + points - kLanes - k - column, Reversed(Neg(value.imaginary)));
        }
      }
    }
    for (int k = 0; k < needed; k += kLanes) {
      WriteAlternating(out + 2 * k, Read<V>(even + k), Read<V>(odd + k));
    }
  }
};

template <typename V = Wide>
void Dct4Lanes(const float* in, float* out, int size, int outputs, float* scratch) {
  if (FftColumns(size) == 16) {
    Dct4Kernel<V, 16>::Run(in, out, size, outputs, scratch);
  } else {
    Dct4Kernel<Narrow<V>, 4>::Run(in, out, size, outputs, scratch);
  }
}

template <typename V = Wide>
void RotateLanes(float* boundary, const WindowTables& window, float sign) {
  for (size_t i = 0; i < window.sine.size(); i += kLanesOf<V>) {
    float* mirror = boundary - i - kLanesOf<V>;
    const V cosine = Read<V>(&window.cosine[i]);
    const V sine = Read<V>(&window.sine[i]) * sign;
    const V before = Reversed(Read<V>(mirror));
    const V after = Read<V>(boundary + i);
    Write(mirror, Reversed(cosine * before - sine * after));
    Write(boundary + i, cosine * after + sine * before);
  }
}

template <typename V = Wide>
void FoldBlockLanes(const float* block, int size, const WindowTables& left,
                    const WindowTables& right, float* out) {
  std::copy(block + left.sine.size(), block + size - right.sine.size(), out + left.sine.size());
  for (size_t i = 0; i < left.sine.size(); i += kLanesOf<V>) {
    const V before = Reversed(Read<V>(block - i - kLanesOf<V>));
    Write(out + i, Read<V>(&left.cosine[i]) * Read<V>(block + i) + Read<V>(&left.sine[i]) * before);
  }
  for (size_t i = 0; i < right.sine.size(); i += kLanesOf<V>) {
    const size_t mirror = size - i - kLanesOf<V>;
    const V folded = Read<V>(&right.cosine[i]) * Reversed(Read<V>(block + mirror)) -
                     Read<V>(&right.sine[i]) * Read<V>(block + size + i);
    Write(out + mirror, Reversed(folded));
  }
}

template <typename V = Wide>
void RotateByLiftingLanes(int32_t* boundary, const WindowTables& window, float sign) {
  for (size_t i = 0; i < window.sine.size(); i += kLanesOf<V>) {
    int32_t* before = boundary - i - kLanesOf<V>;
    int32_t* after = boundary + i;
    const V shear = Read<V>(&window.half_tangent[i]) * -sign;
    AddRounded(before, Reversed(shear * Read<V>(after)));
    AddRounded(after, Read<V>(&window.sine[i]) * sign * Reversed(Read<V>(before)));
    AddRounded(before, Reversed(shear * Read<V>(after)));
  }
}

template <typename V = Wide>
void ToFloatsLanes(const int32_t* from, float* to, size_t count) {
  for (size_t i = 0; i < count; i += kLanesOf<V>) Write(to + i, Read<V>(from + i));
}

template <typename V = Wide>
void AddRoundedMultipleLanes(const float* from, float factor, int32_t* to, size_t count) {
  for (size_t i = 0; i < count; i += kLanesOf<V>) AddRounded(to + i, Read<V>(from + i) * factor);
}

}  // namespace cosette::mdct::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cosette::mdct {

void RunDct4(const float* in, float* out, int size, int outputs, float* scratch) {
  COSETTE_DISPATCH_GENERIC(Dct4Lanes)(in, out, size, outputs, scratch);
}

void Rotate(float* boundary, const WindowTables& window, float sign) {
  COSETTE_DISPATCH_GENERIC(RotateLanes)(boundary, window, sign);
}

void FoldBlock(const float* block, int size, const WindowTables& left, const WindowTables& right,
               float* out) {
  COSETTE_DISPATCH_GENERIC(FoldBlockLanes)(block, size, left, right, out);
}

void RotateByLifting(int32_t* boundary, const WindowTables& window, float sign) {
  COSETTE_DISPATCH_GENERIC(RotateByLiftingLanes)(boundary, window, sign);
}

void ToFloats(const int32_t* from, float* to, size_t count) {
  COSETTE_DISPATCH_GENERIC(ToFloatsLanes)(from, to, count);
}

void AddRoundedMultiple(const float* from, float factor, int32_t* to, size_t count) {
  COSETTE_DISPATCH_GENERIC(AddRoundedMultipleLanes)(from, factor, to, count);
}

}  // namespace cosette::mdct
#endif
