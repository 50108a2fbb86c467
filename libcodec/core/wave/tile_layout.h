// Which channels of a tile are coded, in what order, and as ranks among which levels.
#pragma once

#include "libcodec/core/entropy/distribution.h"
#include "libcodec/core/wave/levels.h"
#include "libcodec/core/wave/model.h"
#include "libcodec/core/wave/wave_pixels.h"

namespace cosette::image::wave {

constexpr int kMaxChannels = 4;

class TileLayout {
 public:
  struct CodedChannel {
    int highest_rank;
    bool is_alpha;
    SampleField field;
  };

  // Looks at histograms only if `thorough`.
  static TileLayout Choose(const ConstTile& tile, bool thorough);
  static Result<TileLayout> Read(ByteReader& reader, PixelFormat format);
  void Write(ByteWriter& writer) const;

  // In order: green, red, blue, alpha, less any that are constant or repeat green.
  const std::vector<CodedChannel>& coded() const { return coded_; }
  // How many earlier channels a coded one is predicted from. The quick predictor takes a channel to
  // follow its reference, which alpha does not.
  int References(Predictor predictor, size_t turn) const {
    const int most = predictor != Predictor::kQuick ? kMaxReferences
                     : coded_[turn].is_alpha        ? 0
                                                    : 1;
    return std::min(static_cast<int>(turn), most);
  }
  // The weights of all coded channels, which follow the layout in a file.
  TileModel ReadModel(ByteReader& reader, Predictor predictor) const;
  // The pixel whose ranks are all zero.
  const PixelWords& lowest() const { return lowest_; }
  entropy::Range range() const { return range_; }

  bool HasEvenLevels() const;
  // Uneven levels do not fit a SampleField, whose samples are then the ranks themselves. The first
  // gives the tile in that form, in `storage` if it differs; the second undoes it.
  ConstTile WithEvenLevels(const ConstTile& tile, Bytes& storage) const;
  void RestoreLevels(const Tile& tile) const;

 private:
  using AllLevels = std::array<Levels, kMaxChannels>;

  TileLayout(PixelFormat format, AllLevels levels);
  const Levels& LevelsOf(int channel) const;

  PixelFormat format_;
  // Indexed by the tile's channels. No levels means a copy of green.
  AllLevels levels_;
  std::vector<CodedChannel> coded_;
  PixelWords lowest_{};
  entropy::Range range_ = entropy::Range::kNarrow;
};

}  // namespace cosette::image::wave
