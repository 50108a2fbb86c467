#include "libcodec/methods/integer_taps/model.h"

namespace cosette::image::taps {

void WriteModel(const TileModel& model, ByteWriter& writer) {
  for (const ChannelModel& channel : model) {
    for (const int16_t weight : channel.mean_weights) writer.SignedVarint(weight);
    for (const int16_t weight : channel.scale_weights) writer.SignedVarint(weight);
    writer.Byte(channel.curvature);
  }
}

Result<TileModel> ReadModel(ByteReader& reader, const wave::TileLayout& layout,
                            Predictor predictor) {
  constexpr int kLimit = 1 << kScaleWeightBits;
  bool within = true;
  const auto read_weights = [&](int count) {
    std::vector<int16_t> weights(count);
    for (int16_t& weight : weights) {
      const int64_t stored = reader.SignedVarint();
      within = within && stored > -kLimit && stored < kLimit;
      weight = static_cast<int16_t>(stored);
    }
    return weights;
  };
  TileModel model;
  for (size_t turn = 0; turn < layout.coded().size(); ++turn) {
    const TermCounts counts = CountTaps(predictor, layout.References(predictor, turn));
    model.push_back({predictor, counts.references, read_weights(counts.mean()),
                     read_weights(1 + counts.scale), reader.Byte()});
  }
  if (!reader.ok() || !within) return Corrupt("the weights of the taps are cut short or too large");
  return model;
}

}  // namespace cosette::image::taps
