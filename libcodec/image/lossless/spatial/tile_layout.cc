#include "libcodec/image/lossless/spatial/tile_layout.h"

#include "libcodec/image/lossless/spatial/kernels.h"

namespace cosette::image {
namespace {

constexpr int kGreen = 1;
constexpr size_t kMostNarrowLevels = 256;

bool IsRedOrBlue(int channel, int channels) { return channels >= 3 && channel % 2 == 0; }

}  // namespace

void TileLayout::Arrange(const ConstTile& tile) {
  wave_.Begin(tile.width, tile.height);
  const bool narrow =
      std::all_of(levels_.begin(), levels_.begin() + channels_,
                  [](const Levels& some) { return some.size() <= kMostNarrowLevels; });
  range_ = narrow ? entropy::Range::kNarrow : entropy::Range::kWide;
  coded_.clear();
  for (int turn = 0; turn < channels_; ++turn) {
    const int index = channels_ >= 3 && turn < 2 ? 1 - turn : turn;
    if (levels_[index].size() <= 1) continue;
    values_[index].Begin(wave_);
    residuals_[index].Begin(wave_);
    Channel channel{&wave_, static_cast<float>(levels_[index].size() - 1), narrow,
                    values_[index].data(), residuals_[index].data()};
    channel.references = std::min(static_cast<int>(coded_.size()), kMaxReferences);
    for (int r = 0; r < channel.references; ++r) {
      channel.reference_values[r] = coded_[coded_.size() - 1 - r].values;
      channel.reference_residuals[r] = coded_[coded_.size() - 1 - r].residuals;
    }
    coded_.push_back(channel);
  }
}

void TileLayout::Load(const ConstTile& tile, bool thorough) {
  channels_ = tile.format.channels;
  for (int index = 0; index < channels_; ++index) {
    if (IsRedOrBlue(index, channels_) && ChannelsEqual(tile, index, kGreen)) {
      levels_[index].clear();
    } else {
      levels_[index] = thorough ? ChooseLevels(tile, index) : QuickLevels(tile, index);
    }
  }
  Arrange(tile);
  for (int index = 0; index < channels_; ++index) {
    if (levels_[index].size() <= 1) continue;
    RanksToPlane(tile, index, levels_[index], wave_, values_[index].data());
    SelectSpatialKernels(Predictor::kQuick, 0).fill_idle(wave_, values_[index].data());
  }
}

void TileLayout::Write(ByteWriter& writer) const {
  for (int index = 0; index < channels_; ++index) {
    if (IsRedOrBlue(index, channels_)) writer.Byte(levels_[index].empty() ? 1 : 0);
    if (!levels_[index].empty()) WriteLevels(levels_[index], writer);
  }
}

Status TileLayout::Read(ByteReader& reader, const Tile& tile) {
  channels_ = tile.format.channels;
  for (int index = 0; index < channels_; ++index) {
    if (IsRedOrBlue(index, channels_) && reader.Byte() != 0) {
      levels_[index].clear();
    } else {
      COSETTE_ASSIGN(levels_[index], ReadLevels(reader, tile.format.max_value));
    }
  }
  Arrange(tile);
  return {};
}

void TileLayout::Store(const Tile& tile) {
  for (int index = 0; index < channels_; ++index) {
    const int source = levels_[index].empty() ? kGreen : index;
    const float* plane = levels_[source].size() > 1 ? values_[source].data() : nullptr;
    RanksFromPlane(plane, wave_, levels_[source], index, tile);
  }
}

}  // namespace cosette::image
