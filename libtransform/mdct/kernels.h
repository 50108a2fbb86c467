// The vector kernels under mdct.h.
#pragma once

#include "libtransform/mdct/tables.h"

namespace cosette::mdct {

// `scratch` holds 2 * size floats.
void RunDct4(const float* in, float* out, int size, int outputs, float* scratch);

// `sign` is 1 to fold and -1 to unfold.
void Rotate(float* boundary, const WindowTables& window, float sign);
void RotateByLifting(int32_t* boundary, const WindowTables& window, float sign);
// What folding at both of its ends would leave in one block.
void FoldBlock(const float* block, int size, const WindowTables& left, const WindowTables& right,
               float* out);

// Counts are multiples of 16.
void ToFloats(const int32_t* from, float* to, size_t count);
// to += round(factor * from), wrapping.
void AddRoundedMultiple(const float* from, float factor, int32_t* to, size_t count);

}  // namespace cosette::mdct
