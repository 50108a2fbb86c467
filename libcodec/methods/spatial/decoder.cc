#include "libcodec/methods/spatial/decoder.h"

#include "libcodec/core/entropy/lane_coder.h"
#include "libcodec/core/wave/wave_pass.h"
#include "libcodec/methods/spatial/step_model.h"

namespace cosette::image {
namespace {

class SpatialDecoder final : public TileDecoder, wave::StepCoder {
 public:
  Status Decode(ByteView payload, TileSize full_size, const Tile& tile) override;

 private:
  void Code(size_t turn, const wave::Channel& channel, wave::Step& step) override {
    coder_.bounds = channel.bounds();
    coder_.Decode(step.means, step.scales, step.ranks, steps_.Prepare(turn, channel, step));
    steps_.Finish(turn, channel, step);
  }

  wave::WavePass pass_;
  entropy::LaneDecoder coder_;
  spatial::StepModel steps_;
};

Status SpatialDecoder::Decode(ByteView payload, TileSize /*full_size*/, const Tile& tile) {
  ByteReader reader(payload);
  const auto predictor = static_cast<wave::Predictor>(reader.Byte());
  if (predictor > wave::Predictor::kGated) return Corrupt("unknown spatial predictor");
  const int lesson_interval = predictor == wave::Predictor::kGated ? reader.Byte() : 0;
  COSETTE_ASSIGN(const wave::TileLayout layout, wave::TileLayout::Read(reader, tile.format));
  const wave::TileModel model = layout.ReadModel(reader, predictor);
  if (!reader.ok()) return Corrupt("the spatial model is cut short");

  steps_.Begin(model, lesson_interval);
  coder_.Begin(reader.Rest(), wave::kWaveLanes, layout.range());
  pass_.Decode(tile, layout, model, *this);
  layout.RestoreLevels(tile);
  return coder_.Finish();
}

}  // namespace

MadeTileDecoder MakeSpatialDecoder(const TileContext& /*context*/) {
  return {std::make_unique<SpatialDecoder>()};
}

}  // namespace cosette::image
