// The sample values that one channel of a tile uses. Prediction works on their ranks, which takes
// care of constant channels, unused low bits and histograms with gaps alike.
#pragma once

#include "libcodec/core/image/tile.h"

namespace cosette::image::wave {

// Ascending, and never empty.
using Levels = std::vector<uint16_t>;

// The channel's one value if it is constant, else all up to the format's maximum.
Levels QuickLevels(const ConstTile& tile, int channel);
// From the channel's histogram: an evenly spaced run, or just the used values if that pays.
Levels ChooseLevels(const ConstTile& tile, int channel);

void WriteLevels(const Levels& levels, ByteWriter& writer);
Result<Levels> ReadLevels(ByteReader& reader, uint16_t max_value);

bool ChannelsEqual(const ConstTile& tile, int first, int second);

// The gap between neighbouring levels, or 0 if it is not always the same.
int EvenSpacing(const Levels& levels);

// These replace a channel's samples, in place.
void ValuesToRanks(const Tile& tile, int channel, const Levels& levels);
void RanksToValues(const Tile& tile, int channel, const Levels& levels);

}  // namespace cosette::image::wave
