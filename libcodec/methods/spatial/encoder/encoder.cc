#include "libcodec/methods/spatial/encoder/encoder.h"

namespace cosette::image::spatial {

void SpatialEncoder::Code(size_t turn, const wave::Channel& channel, wave::Step& step) {
  coder_.bounds = channel.bounds();
  coder_.Encode(step.means, step.scales, step.ranks, steps_.Prepare(turn, channel, step));
  steps_.Finish(turn, channel, step);
}

void SpatialEncoder::Encode(const ConstTile& tile, const wave::TileLayout& layout,
                            const wave::TileModel& model, int lesson_interval, Bytes& payload) {
  const wave::Predictor predictor = model.empty() ? wave::Predictor::kQuick : model[0].predictor;
  payload.clear();
  ByteWriter writer(payload);
  writer.Byte(static_cast<uint8_t>(predictor));
  if (predictor == wave::Predictor::kGated) writer.Byte(static_cast<uint8_t>(lesson_interval));
  layout.Write(writer);
  for (const wave::ChannelModel& channel : model) channel.Write(writer);
  steps_.Begin(model, lesson_interval);
  coder_.Begin(wave::kWaveLanes, layout.range());
  pass_.Encode(tile, layout, model, *this);
  coder_.Finish(payload);
}

}  // namespace cosette::image::spatial
