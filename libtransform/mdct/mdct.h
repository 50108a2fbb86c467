// The orthonormal MDCT with blocks of varying size, in floats and as a bijection on integers. Both
// give the same bits on every CPU.
//
// A signal is folded at each boundary between blocks, which rotates the pairs of samples that
// mirror each other about it, and each block then takes a DCT-IV:
//   X[k] = sqrt(2 / N) * sum over n of x[n] cos(pi (n + 1/2) (k + 1/2) / N).
// The integer form does each rotation by three lifting steps, and the DCT-IVs of two blocks at once
// by three more (multi-dimensional lifting: Britanak, Yip and Rao, Discrete Cosine and Sine
// Transforms, 5.6.3). Its rounding adds noise of variance about 1/4 to a coefficient.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libtransform/aligned_buffer.h"

namespace cosette::mdct {

// Block sizes and overlaps are powers of two in this range.
constexpr int kShortestBlock = 64;
constexpr int kLongestBlock = 16384;

// From the narrowest main lobe to the fastest-falling side lobes. Stored in .cos files.
enum class Window : uint8_t { kSine = 0, kBlend = 1, kSmooth = 2 };
constexpr int kWindowCount = 3;

struct Layout {
  std::vector<int> sizes;
  Window window = Window::kSine;
  // At the two ends; 0 for none. Half of it lies outside the blocks, and the first and the last
  // block are no shorter than it.
  int edge_overlap = 0;

  // How many samples are folded at the start of block `index`, which may be one past the last.
  int Overlap(size_t index) const {
    if (index == 0 || index == sizes.size()) return edge_overlap;
    return std::min(sizes[index - 1], sizes[index]);
  }
};

// Whether the integer transform can pair every block of `channels` signals with one of its size.
bool CanPairBlocks(const Layout& layout, size_t channels);

// One block of a signal, and the overlaps at its two ends.
struct Block {
  size_t start;
  int size;
  int left_overlap;
  int right_overlap;
};

std::vector<Block> BlocksOf(const Layout& layout);

// Holds scratch memory, so each thread needs its own.
class Mdct {
 public:
  // Its own inverse; `in` may be `out`. Writes at least the first `outputs` coefficients.
  void Dct4(const float* in, float* out, int size, int outputs);
  void Dct4(const float* in, float* out, int size) { Dct4(in, out, size, size); }

  // At least the first `outputs` coefficients of one block, leaving the signal as it is.
  void Analyze(const float* signal, const Block& block, Window window, float* out, int outputs);

  // In place; `signal` points at the first block. Forward leaves the outer halves of the edge
  // overlaps unspecified. Inverse fills them, so that adding neighbouring signals restores both.
  // It computes at least the lowest `eighths` of each block.
  void Forward(const Layout& layout, float* signal, int eighths = 8);
  void Inverse(const Layout& layout, float* signal);

  // In place, for a layout without edge overlap whose blocks can be paired. Exact for any input;
  // it stays close to the float transform for samples of up to 24 bits.
  void ForwardInteger(const Layout& layout, std::span<int32_t* const> channels);
  void InverseInteger(const Layout& layout, std::span<int32_t* const> channels);

 private:
  // to += round(sign * Dct4(from))
  void Lift(const int32_t* from, int32_t* to, int size, float sign);

  AlignedBuffer<float> scratch_;
  AlignedBuffer<float> lifted_;
};

}  // namespace cosette::mdct
