// Which channels of a spatial tile are coded, in what order and against which others.
#pragma once

#include "libcodec/entropy/lane_coder.h"
#include "libcodec/image/lossless/spatial/channel.h"
#include "libcodec/image/lossless/spatial/levels.h"

namespace cosette::image {

// Describes a tile and owns its planes, which it keeps from one tile to the next.
class TileLayout {
 public:
  // Finds the levels, from histograms if `thorough`, and brings the pixels into the planes.
  void Load(const ConstTile& tile, bool thorough);
  void Write(ByteWriter& writer) const;

  Status Read(ByteReader& reader, const Tile& tile);
  // Takes the pixels out of the planes.
  void Store(const Tile& tile);

  // The channels that need coding, in order: green, red, blue, alpha, less any that are constant
  // or repeat green.
  const std::vector<Channel>& coded() const { return coded_; }
  const Wavefront& wave() const { return wave_; }
  entropy::Range range() const { return range_; }
  entropy::Bounds BoundsOf(const Channel& channel) const {
    return channel.bounded ? entropy::Bounds{0, static_cast<int32_t>(channel.highest)}
                           : entropy::Bounds{};
  }

 private:
  static constexpr int kMaxChannels = 4;

  void Arrange(const ConstTile& tile);

  // Indexed by the tile's channels. No levels means a copy of green.
  std::array<Levels, kMaxChannels> levels_;
  std::array<WavePlane, kMaxChannels> values_;
  std::array<WavePlane, kMaxChannels> residuals_;
  int channels_ = 0;
  Wavefront wave_;
  entropy::Range range_ = entropy::Range::kNarrow;
  std::vector<Channel> coded_;
};

}  // namespace cosette::image
