// What a tile of integer taps says about one channel: the weights of its mean and of its scale.
#pragma once

#include <vector>

#include "libcodec/core/bytes.h"
#include "libcodec/core/wave/tile_layout.h"

namespace cosette::image::taps {

// Only the quick and the linear one.
using wave::Predictor;

// Means, errors and scales are in units of 2^-7.
constexpr int kFractionBits = 7;
constexpr int kOne = 1 << kFractionBits;
constexpr int16_t kLeastScale = 2;
// A scale term's weight is in units of 2^-9, and below 1.
constexpr int kScaleWeightBits = 9;

struct TermCounts {
  int own_taps;
  int reference_taps;  // for each reference
  int shaped;
  int scale;
  int references;

  constexpr int taps() const { return own_taps + references * reference_taps; }
  constexpr int mean() const { return taps() + shaped; }
};

constexpr TermCounts CountTaps(Predictor predictor, int references) {
  if (predictor == Predictor::kQuick) return {3, 4, 0, 3 + references, references};
  return {12, 12, 4, references == 0 ? 7 : 14, references};
}
constexpr int kMostMeanTerms = CountTaps(Predictor::kLinear, wave::kMaxReferences).mean();
constexpr int kMostScaleTerms = CountTaps(Predictor::kLinear, wave::kMaxReferences).scale;

struct ChannelModel {
  Predictor predictor = Predictor::kQuick;
  int references = 0;
  std::vector<int16_t> mean_weights;
  // The first is a scale, to which the weighted terms are added.
  std::vector<int16_t> scale_weights;
  // In eighths.
  uint8_t curvature = 0;

  entropy::Shape shape() const { return entropy::Shape(static_cast<float>(curvature) / 8); }
};

// One for each coded channel.
using TileModel = std::vector<ChannelModel>;

void WriteModel(const TileModel& model, ByteWriter& writer);
Result<TileModel> ReadModel(ByteReader& reader, const wave::TileLayout& layout,
                            Predictor predictor);

}  // namespace cosette::image::taps
