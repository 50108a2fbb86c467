#include "libcodec/methods/learned_mixture/encoder/encoder.h"

#include "libcodec/methods/learned_mixture/encoder/step_encoder.h"
#include "libcodec/methods/learned_mixture/weight_coder.h"

namespace cosette::image::mixture {

namespace {

Bytes PackedWeights(const wave::TileModel& model) {
  Bytes varints;
  ByteWriter writer(varints);
  for (const wave::ChannelModel& channel : model) channel.Write(writer);
  Bytes packed;
  entropy::BinaryEncoder coder(packed);
  WeightCoder weights;
  for (ByteReader reader(varints); reader.remaining() > 0;)
    weights.Code(coder, static_cast<int>(reader.SignedVarint()));
  coder.Finish();
  return packed;
}

}  // namespace

void MixtureEncoder::Code(size_t turn, const wave::Channel& channel, wave::Step& step) {
  Learner& learner = learners_[turn];
  learner.Predict(channel, step);
  EncodeRanks(coder_, learner.anchors(), learner.mixture(), static_cast<int32_t>(channel.highest),
              step.ranks);
  learner.Learn(channel, step);
}

void MixtureEncoder::Encode(const ConstTile& tile, const wave::TileLayout& layout,
                            const wave::TileModel& model, Bytes& payload) {
  payload.clear();
  ByteWriter writer(payload);
  layout.Write(writer);
  writer.Block(PackedWeights(model));
  BeginLearners(model, {tile.width, tile.height}, learners_);
  coder_.Begin(kWaveLanes, entropy::Range::kNarrow);
  pass_.Encode(tile, layout, model, *this);
  coder_.Finish(payload);
}

}  // namespace cosette::image::mixture
