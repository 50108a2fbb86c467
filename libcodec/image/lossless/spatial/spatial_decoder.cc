#include "libcodec/image/lossless/spatial/kernels.h"
#include "libcodec/image/lossless/spatial/spatial_coder.h"

namespace cosette::image {

Status SpatialDecoder::Decode(ByteView payload, const Tile& tile) {
  ByteReader reader(payload);
  const auto predictor = static_cast<Predictor>(reader.Byte());
  if (predictor > Predictor::kGated) return Corrupt("unknown spatial predictor");
  COSETTE_TRY(layout_.Read(reader, tile));
  std::vector<ChannelModel> models;
  for (const Channel& channel : layout_.coded()) {
    models.push_back(ChannelModel::Read(reader, predictor, channel.references));
  }
  if (!reader.ok()) return Corrupt("the spatial model is cut short");

  coder_.Begin(reader.Rest(), kWaveLanes, layout_.range());
  for (size_t turn = 0; turn < models.size(); ++turn) {
    const Channel& channel = layout_.coded()[turn];
    const SpatialKernels kernels = SelectSpatialKernels(predictor, channel.references);
    const entropy::Shape shape(models[turn].curvature);
    coder_.bounds = layout_.BoundsOf(channel);
    alignas(64) float means[kWaveLanes];
    alignas(64) float scales[kWaveLanes];
    alignas(64) int32_t ranks[kWaveLanes];
    for (int step = 0; step < layout_.wave().steps(); ++step) {
      kernels.predict(channel, models[turn], step, means, scales);
      coder_.Decode(means, scales, ranks, shape);
      kernels.commit_decoded(channel, step, means, ranks);
    }
  }
  COSETTE_TRY(coder_.Finish());
  layout_.Store(tile);
  return {};
}

}  // namespace cosette::image
