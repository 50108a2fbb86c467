// docs/format/audio.md: the side stream of the quantized MDCT, and its bands.
#pragma once

#include "tests/reference/audio/mdct.h"

namespace reference::audio {

struct Band {
  int Middle() const { return (first_zone + end_zone) / 2; }

  int start;
  int end;
  int first_zone;
  int end_zone;
};

// What the side stream says of one channel of one block.
struct CodedBands {
  // Of the active bands.
  Floats log_steps;
  // Of the bands whose angle is coded.
  Integers angles;
};

struct BlockBands {
  std::vector<Band> bands;
  std::vector<CodedBands> channels;
};

struct LossySide {
  int keep = 0;
  std::vector<bool> paired;
  Layout layout;
  std::vector<BlockBands> blocks;
};

LossySide ReadLossySide(Span stream, const AudioFields& fields, int length);

}  // namespace reference::audio
