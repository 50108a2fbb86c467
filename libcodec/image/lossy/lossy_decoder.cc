#include "libcodec/image/lossy/deblock.h"
#include "libcodec/image/lossy/lossy_coder.h"
#include "libcodec/image/lossy/tile_syntax.h"

namespace cosette::image {

using namespace lossy;

class LossyDecoder::Scratch {
 public:
  void Decode(const TilePayload& payload, bool filters, const Tile& tile) {
    const TileHeader& header = payload.header;
    header.Prepare(canvas_, tile.format.colour_channels(), tile.width, tile.height);
    model_ = TrainedModel();
    SymbolReader reader(model_.data(), payload.symbols, payload.raw);
    const ColourMap map = MapToPixels(header.colour_space, header.step, tile.format);
    // The next band's filters will still change the last rows of this one.
    const int lag = filters ? kDeblockReach : 0;
    for (int y = 0; !canvas_.done(); canvas_.Advance(std::max(lag, 1))) {
      CodeFilteredBand(reader, header, filters);
      const int band_end = canvas_.top() + kMaxSide;
      for (; y < (band_end >= tile.height ? tile.height : band_end - lag); ++y) {
        PlaneRows rows{};
        for (int i = 0; i < canvas_.planes().count(); ++i) rows[i] = canvas_.planes().At(i, 0, y);
        RowToPixels(rows, map, tile, y);
      }
    }
  }

 private:
  // Blocks are predicted from samples that no filter has touched.
  void CodeFilteredBand(SymbolReader& reader, const TileHeader& header, bool filters) {
    const bool hides_row = filters && canvas_.top() > 0;
    if (hides_row) SwapUnfilteredRow();
    CodeBand(reader, no_choices_, header, canvas_);
    if (hides_row) SwapUnfilteredRow();
    if (!filters) return;
    const Planes& planes = canvas_.planes();
    for (int i = 0; i < planes.count(); ++i) {
      const float* last_row = planes.At(i, 0, planes.top() + kMaxSide - 1);
      unfiltered_row_[i].assign(last_row, last_row + planes.width());
    }
    Deblock(canvas_);
  }

  void SwapUnfilteredRow() {
    Planes& planes = canvas_.planes();
    for (int i = 0; i < planes.count(); ++i) {
      std::ranges::swap_ranges(unfiltered_row_[i],
                               std::span(planes.At(i, 0, planes.top() - 1), planes.width()));
    }
  }

  Canvas canvas_;
  Model model_;
  NoChoices no_choices_;
  std::array<std::vector<float>, kMaxPlanes> unfiltered_row_;
};

LossyDecoder::LossyDecoder() = default;
LossyDecoder::~LossyDecoder() = default;

Result<float> LossyDecoder::Decode(ByteView payload, const Tile& tile, bool rough) {
  COSETTE_ASSIGN(const TilePayload fields, TilePayload::Read(payload));
  if (!scratch_) scratch_ = std::make_unique<Scratch>();
  scratch_->Decode(fields, !rough, tile);
  return fields.header.step;
}

}  // namespace cosette::image
