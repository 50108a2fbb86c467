#include "libcodec/methods/integer_taps/encoder/encoder.h"

#include "libcodec/methods/integer_taps/encoder/step_encoder.h"

namespace cosette::image::taps {

void TapEncoder::Encode(const ConstTile& tile, const wave::TileLayout& layout,
                        const TileModel& model, Bytes& payload) {
  for (entropy::LaneEncoder& coder : coders_) coder.Begin(kWaveLanes, entropy::Range::kNarrow);
  const StepEncoder encode = SelectStepEncoder();
  pass_.Encode(tile, layout, model, [&](int first, int end) {
    for (int turn = first; turn < end; ++turn) encode(coders_[turn], pass_.step(turn));
  });

  payload.clear();
  payload.reserve(tile.pixel_count() * model.size() / 2);
  ByteWriter writer(payload);
  writer.Byte(static_cast<uint8_t>(model.empty() ? Predictor::kQuick : model[0].predictor));
  layout.Write(writer);
  WriteModel(model, writer);
  for (size_t turn = 0; turn < model.size(); ++turn) {
    stream_.clear();
    coders_[turn].Finish(stream_);
    writer.Block(stream_);
  }
}

}  // namespace cosette::image::taps
