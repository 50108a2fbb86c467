// What a tile says about one channel: how its mean and scale follow from its neighbours.
#pragma once

#include <vector>

#include "libcodec/core/bytes.h"

namespace cosette::image::wave {

// Stored in files. Each has more terms than the one before it.
enum class Predictor : uint8_t { kQuick = 0, kLinear = 1, kGated = 2, kWide = 3 };

// A channel may refer to this many that were coded before it.
constexpr int kMaxReferences = 2;

struct TermCounts {
  int own_taps;
  int reference_taps;  // for each reference
  int residual_taps;
  int gates;
  int gated_own_taps;
  int gated_reference_taps;  // for each reference
  int clipped_taps;
  int scale;
  int references;
  int quick_terms = 0;

  constexpr int taps() const { return own_taps + references * reference_taps; }
  constexpr int gated_taps() const { return gated_own_taps + references * gated_reference_taps; }
  constexpr int mean() const {
    return quick_terms + taps() + residual_taps + clipped_taps + gates * gated_taps();
  }
};

constexpr TermCounts CountTerms(Predictor predictor, int references) {
  if (predictor == Predictor::kQuick) {
    return {0, 0, 0, 0, 0, 0, 0, 2, references, 2 + references};
  }
  const int scale = references == 0 ? 7 : 11;
  if (predictor == Predictor::kLinear) return {12, 10, references, 0, 0, 0, 0, scale, references};
  const bool wide = predictor == Predictor::kWide;
  return {wide ? 32 : 12, wide ? 26 : 10, references, references == 0 ? 4 : 5, 5, 4, 5,
          scale,          references};
}

struct ChannelModel {
  Predictor predictor = Predictor::kQuick;
  int references = 0;
  std::vector<float> mean_weights;
  std::vector<float> scale_weights;
  float curvature = 0;

  // Rounds the parameters to what Write can store.
  void Quantise();
  // Neither the predictor nor the number of references is stored here.
  void Write(ByteWriter& writer) const;
  static ChannelModel Read(ByteReader& reader, Predictor predictor, int references);
};

// One for each coded channel, all with the same predictor.
using TileModel = std::vector<ChannelModel>;

}  // namespace cosette::image::wave
