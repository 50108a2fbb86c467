#include "libcodec/methods/learned_mixture/decoder.h"

#include "libcodec/core/wave/wave_pass.h"
#include "libcodec/methods/learned_mixture/learner.h"
#include "libcodec/methods/learned_mixture/step_decoder.h"
#include "libcodec/methods/learned_mixture/weight_coder.h"

namespace cosette::image {
namespace {

Result<wave::TileModel> UnpackModel(ByteView packed, const wave::TileLayout& layout) {
  constexpr auto kWide = wave::Predictor::kWide;
  entropy::BinaryDecoder coder(packed);
  mixture::WeightCoder weights;
  Bytes varints;
  for (size_t turn = 0; turn < layout.coded().size(); ++turn) {
    const wave::TermCounts counts = CountTerms(kWide, layout.References(kWide, turn));
    // The curvature comes last.
    for (int k = 0; k <= counts.mean() + counts.scale; ++k)
      ByteWriter(varints).SignedVarint(weights.Code(coder, 0));
  }
  if (!coder.at_end()) return Corrupt("the weights of the mixture's predictor are damaged");
  ByteReader reader(varints);
  return layout.ReadModel(reader, kWide);
}

class MixtureDecoder final : public TileDecoder, wave::StepCoder {
 public:
  Status Decode(ByteView payload, TileSize full_size, const Tile& tile) override;

 private:
  void Code(size_t turn, const wave::Channel& channel, wave::Step& step) override;

  wave::WavePass pass_;
  entropy::LaneDecoder coder_;
  std::vector<mixture::Learner> learners_;
};

void MixtureDecoder::Code(size_t turn, const wave::Channel& channel, wave::Step& step) {
  mixture::Learner& learner = learners_[turn];
  learner.Predict(channel, step);
  DecodeRanks(coder_, learner.anchors(), learner.mixture(), static_cast<int32_t>(channel.highest),
              step.ranks);
  learner.Learn(channel, step);
}

Status MixtureDecoder::Decode(ByteView payload, TileSize /*full_size*/, const Tile& tile) {
  ByteReader reader(payload);
  COSETTE_ASSIGN(const wave::TileLayout layout, wave::TileLayout::Read(reader, tile.format));
  COSETTE_ASSIGN(const wave::TileModel model, UnpackModel(reader.Block(), layout));

  BeginLearners(model, {tile.width, tile.height}, learners_);
  coder_.Begin(reader.Rest(), wave::kWaveLanes, entropy::Range::kNarrow);
  pass_.Decode(tile, layout, model, *this);
  layout.RestoreLevels(tile);
  return coder_.Finish();
}

}  // namespace

MadeTileDecoder MakeMixtureDecoder(const TileContext& /*context*/) {
  return {std::make_unique<MixtureDecoder>()};
}

}  // namespace cosette::image
