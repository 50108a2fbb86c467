// Fits the weights of integer taps to a sample of a tile's pixels.
#pragma once

#include "libcodec/methods/integer_taps/encoder/samples.h"
#include "libcodec/methods/integer_taps/pass.h"

namespace cosette::image::taps {

// Round figures near what fits give on photographs.
TileModel QuickModel(const wave::TileLayout& layout);

struct FitRound {
  Predictor predictor;
  // For each weight, at most. With none, those weights are left alone.
  int mean_samples;
  int scale_samples;
  int scale_steps;
};

// Keeps scratch memory from tile to tile.
class TapFit {
 public:
  // One pass over `tile`, which has even levels. The scale is fitted to the errors of the means
  // that `model` came with, so a round that brings in another predictor fits only the mean.
  void Improve(const ConstTile& tile, const wave::TileLayout& layout, const FitRound& round,
               TileModel& model);

 private:
  Pass pass_;
  std::array<modelling::LeastSquares, kMaxChannels> means_;
  std::array<modelling::ScaleFit, kMaxChannels> scales_;
};

}  // namespace cosette::image::taps
