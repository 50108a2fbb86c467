// docs/format/audio.md: the MDCT.
#pragma once

#include "tests/reference/audio/arithmetic.h"
#include "tests/reference/audio/side_stream.h"

namespace reference::audio {

struct Block {
  int start;
  int size;
};

struct Layout {
  int window = 0;
  std::vector<Block> blocks;
};

Layout ReadLayout(SideStream& side, int length);

// What the window does to the values in two places, one on each side of a boundary.
struct Rotation {
  int a;
  int b;
  float c;
  float s;
  float h;
};

// Of all boundaries. Places count from the first block's start, so some may lie outside the blocks.
std::vector<Rotation> Rotations(const Layout& layout, int overlap_at_ends);

// T.
Floats Dct4(const Floats& x);

}  // namespace reference::audio
