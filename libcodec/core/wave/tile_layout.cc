#include "libcodec/core/wave/tile_layout.h"

#include <bit>

#include "libcodec/core/image/tile_samples.h"

namespace cosette::image::wave {
namespace {

constexpr int kGreen = 1;
constexpr size_t kMostNarrowLevels = 256;

bool IsRedOrBlue(int channel, PixelFormat format) {
  return format.channels >= 3 && channel % 2 == 0;
}

}  // namespace

TileLayout::TileLayout(PixelFormat format, AllLevels levels)
    : format_(format), levels_(std::move(levels)) {
  const int sample_bits = 8 * static_cast<int>(format.sample_bytes());
  uint64_t lowest = 0;
  for (int turn = 0; turn < format.channels; ++turn) {
    const int channel = format.channels >= 3 && turn < 2 ? 1 - turn : turn;
    const Levels& own = levels_[channel];
    if (own.empty()) continue;
    // One in the place of each sample that has these levels.
    uint64_t ones = 0;
    for (int other = 0; other < format.channels; ++other) {
      if (&LevelsOf(other) == &own) ones |= uint64_t{1} << other * sample_bits;
    }
    const int spacing = EvenSpacing(own);
    SampleField field{channel * sample_bits / 32, channel * sample_bits % 32,
                      (1 << sample_bits) - 1, spacing == 0 ? 0 : own[0], std::max(spacing, 1)};
    field.unit = std::bit_cast<PixelWords>(ones * field.spacing);
    lowest += ones * field.first;
    if (own.size() > 1)
      coded_.push_back(
          {static_cast<int>(own.size()) - 1, channel >= format.colour_channels(), field});
    if (own.size() > kMostNarrowLevels) range_ = entropy::Range::kWide;
  }
  lowest_ = std::bit_cast<PixelWords>(lowest);
}

const Levels& TileLayout::LevelsOf(int channel) const {
  return levels_[levels_[channel].empty() ? kGreen : channel];
}

TileLayout TileLayout::Choose(const ConstTile& tile, bool thorough) {
  AllLevels levels;
  for (int channel = 0; channel < tile.format.channels; ++channel) {
    if (IsRedOrBlue(channel, tile.format) && ChannelsEqual(tile, channel, kGreen)) continue;
    levels[channel] = thorough ? ChooseLevels(tile, channel) : QuickLevels(tile, channel);
  }
  return {tile.format, std::move(levels)};
}

Result<TileLayout> TileLayout::Read(ByteReader& reader, PixelFormat format) {
  AllLevels levels;
  for (int channel = 0; channel < format.channels; ++channel) {
    if (IsRedOrBlue(channel, format) && reader.Byte() != 0) continue;
    COSETTE_ASSIGN(levels[channel], ReadLevels(reader, format.max_value));
  }
  return TileLayout(format, std::move(levels));
}

void TileLayout::Write(ByteWriter& writer) const {
  for (int channel = 0; channel < format_.channels; ++channel) {
    if (IsRedOrBlue(channel, format_)) writer.Byte(levels_[channel].empty() ? 1 : 0);
    if (!levels_[channel].empty()) WriteLevels(levels_[channel], writer);
  }
}

TileModel TileLayout::ReadModel(ByteReader& reader, Predictor predictor) const {
  TileModel model;
  for (size_t turn = 0; turn < coded_.size(); ++turn) {
    model.push_back(ChannelModel::Read(reader, predictor, References(predictor, turn)));
  }
  return model;
}

bool TileLayout::HasEvenLevels() const {
  return std::ranges::all_of(levels_, [](const Levels& own) { return EvenSpacing(own) != 0; });
}

ConstTile TileLayout::WithEvenLevels(const ConstTile& tile, Bytes& storage) const {
  storage.clear();
  Tile copy{nullptr, tile.row_bytes(), tile.width, tile.height, tile.format};
  for (int channel = 0; channel < format_.channels; ++channel) {
    if (EvenSpacing(levels_[channel]) != 0) continue;
    if (storage.empty()) AppendPixels(tile, storage);
    copy.pixels = storage.data();
    ValuesToRanks(copy, channel, levels_[channel]);
  }
  return storage.empty() ? tile : copy;
}

void TileLayout::RestoreLevels(const Tile& tile) const {
  for (int channel = 0; channel < format_.channels; ++channel) {
    if (EvenSpacing(LevelsOf(channel)) == 0) RanksToValues(tile, channel, LevelsOf(channel));
  }
}

}  // namespace cosette::image::wave
