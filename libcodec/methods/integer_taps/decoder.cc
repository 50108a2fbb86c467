#include "libcodec/methods/integer_taps/decoder.h"

#include "libcodec/methods/integer_taps/pass.h"
#include "libcodec/methods/integer_taps/tick_decoder.h"

namespace cosette::image {
namespace {

class IntegerTapDecoder final : public TileDecoder {
 public:
  Status Decode(ByteView payload, TileSize full_size, const Tile& tile) override;

 private:
  taps::Pass pass_;
  std::array<entropy::LaneDecoder, wave::kMaxChannels> coders_;
};

Status IntegerTapDecoder::Decode(ByteView payload, TileSize /*full_size*/, const Tile& tile) {
  ByteReader reader(payload);
  const auto predictor = static_cast<wave::Predictor>(reader.Byte());
  if (predictor > wave::Predictor::kLinear) return Corrupt("unknown set of taps");
  COSETTE_ASSIGN(const wave::TileLayout layout, wave::TileLayout::Read(reader, tile.format));
  if (layout.range() != entropy::Range::kNarrow) return Corrupt("too many levels for integer taps");
  COSETTE_ASSIGN(const taps::TileModel model, taps::ReadModel(reader, layout, predictor));

  for (size_t turn = 0; turn < model.size(); ++turn) {
    coders_[turn].Begin(reader.Block(), wave::kWaveLanes, entropy::Range::kNarrow);
    coders_[turn].bounds = {0, layout.coded()[turn].highest_rank};
  }
  if (!reader.ok() || reader.remaining() != 0) return Corrupt("the streams do not fill the tile");
  const taps::TickDecoder decode = taps::SelectTickDecoder();
  pass_.Decode(tile, layout, model, [&](int first, int end) {
    if (first < end) decode(&coders_[first], &pass_.step(first), end - first);
  });
  layout.RestoreLevels(tile);
  for (size_t turn = 0; turn < model.size(); ++turn) COSETTE_TRY(coders_[turn].Finish());
  return {};
}

}  // namespace

MadeTileDecoder MakeIntegerTapDecoder(const TileContext& /*context*/) {
  return {std::make_unique<IntegerTapDecoder>()};
}

}  // namespace cosette::image
