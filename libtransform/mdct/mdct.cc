#include "libtransform/mdct/mdct.h"

#include <array>
#include <bit>
#include <utility>

#include "libtransform/mdct/kernels.h"

namespace cosette::mdct {
namespace {

struct BlockPair {
  int32_t* first;
  int32_t* second;
  int size;
};

// Blocks are taken in order of time, then of channel, and each is paired with the next of its size.
std::vector<BlockPair> PairBlocks(const Layout& layout, std::span<int32_t* const> channels) {
  std::vector<BlockPair> pairs;
  std::array<int32_t*, std::bit_width(unsigned{kLongestBlock})> waiting{};
  size_t start = 0;
  for (const int size : layout.sizes) {
    int32_t*& partner = waiting[std::countr_zero(static_cast<unsigned>(size))];
    for (int32_t* channel : channels) {
      if (partner == nullptr) {
        partner = channel + start;
      } else {
        pairs.push_back({std::exchange(partner, nullptr), channel + start, size});
      }
    }
    start += size;
  }
  return pairs;
}

template <typename Sample, typename Rotation>
void RotateBoundaries(const Layout& layout, Sample* signal, float sign, Rotation rotate) {
  for (size_t index = 0; index <= layout.sizes.size(); ++index) {
    rotate(signal, WindowTablesFor(layout.Overlap(index), layout.window), sign);
    if (index < layout.sizes.size()) signal += layout.sizes[index];
  }
}

// (a, b) becomes (b, -a), wrapping.
void QuarterTurn(int32_t* a, int32_t* b, int size) {
  for (int i = 0; i < size; ++i) {
    b[i] = static_cast<int32_t>(0U - static_cast<uint32_t>(std::exchange(a[i], b[i])));
  }
}

}  // namespace

bool CanPairBlocks(const Layout& layout, size_t channels) {
  int unpaired_sizes = 0;
  for (const int size : layout.sizes) unpaired_sizes ^= size;
  return channels % 2 == 0 || unpaired_sizes == 0;
}

std::vector<Block> BlocksOf(const Layout& layout) {
  std::vector<Block> blocks;
  size_t start = 0;
  for (size_t index = 0; index < layout.sizes.size(); start += layout.sizes[index++]) {
    blocks.push_back(
        {start, layout.sizes[index], layout.Overlap(index), layout.Overlap(index + 1)});
  }
  return blocks;
}

void Mdct::Analyze(const float* signal, const Block& block, Window window, float* out,
                   int outputs) {
  FoldBlock(signal + block.start, block.size, WindowTablesFor(block.left_overlap, window),
            WindowTablesFor(block.right_overlap, window), out);
  Dct4(out, out, block.size, outputs);
}

void Mdct::Dct4(const float* in, float* out, int size, int outputs) {
  RunDct4(in, out, size, outputs, scratch_.Reset(2 * size));
}

void Mdct::Forward(const Layout& layout, float* signal, int eighths) {
  RotateBoundaries(layout, signal, 1, Rotate);
  for (const int size : layout.sizes) {
    Dct4(signal, signal, size, size / 8 * eighths);
    signal += size;
  }
}

void Mdct::Inverse(const Layout& layout, float* signal) {
  float* block = signal;
  for (const int size : layout.sizes) {
    Dct4(block, block, size);
    block += size;
  }
  const int margin = layout.edge_overlap / 2;
  std::fill_n(signal - margin, margin, 0.0F);
  std::fill_n(block, margin, 0.0F);
  RotateBoundaries(layout, signal, -1, Rotate);
}

void Mdct::Lift(const int32_t* from, int32_t* to, int size, float sign) {
  float* values = lifted_.Reset(size);
  ToFloats(from, values, size);
  Dct4(values, values, size);
  AddRoundedMultiple(values, sign, to, size);
}

void Mdct::ForwardInteger(const Layout& layout, std::span<int32_t* const> channels) {
  for (int32_t* channel : channels) RotateBoundaries(layout, channel, 1, RotateByLifting);
  for (const auto& [first, second, size] : PairBlocks(layout, channels)) {
    Lift(first, second, size, 1);
    Lift(second, first, size, -1);
    Lift(first, second, size, 1);
    QuarterTurn(first, second, size);
  }
}

void Mdct::InverseInteger(const Layout& layout, std::span<int32_t* const> channels) {
  for (const auto& [first, second, size] : PairBlocks(layout, channels)) {
    QuarterTurn(second, first, size);
    Lift(first, second, size, -1);
    Lift(second, first, size, 1);
    Lift(first, second, size, -1);
  }
  for (int32_t* channel : channels) RotateBoundaries(layout, channel, -1, RotateByLifting);
}

}  // namespace cosette::mdct
