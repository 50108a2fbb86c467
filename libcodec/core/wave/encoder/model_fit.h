// Fits the weights of a tile's channels to a sample of its pixels.
#pragma once

#include "libcodec/core/modelling/encoder/scale_fit.h"
#include "libcodec/core/wave/wave_pass.h"

namespace cosette::image::wave {

// Round figures near what fits give on photographs.
TileModel QuickModel(const TileLayout& layout);

struct FitRound {
  Predictor predictor;
  // For each weight that is fitted, at most.
  int mean_samples;
  int scale_samples;
  int scale_steps;
};

// Each follows the one before, and is a little better.
constexpr FitRound kFitRounds[] = {{Predictor::kLinear, 150, 400, 4},
                                   {Predictor::kLinear, 800, 2000, 3},
                                   {Predictor::kGated, 300, 1000, 2},
                                   {Predictor::kGated, 1000, 3000, 3}};

// These may follow any of those.
constexpr FitRound kWideRounds[] = {{Predictor::kWide, 200, 1000, 2},
                                    {Predictor::kWide, 1000, 3000, 3}};

// Keeps scratch memory from tile to tile.
class ModelFit {
 public:
  // `tile` has even levels, and `layout` must outlive the calls below. Gives the quick model.
  TileModel Begin(const ConstTile& tile, const TileLayout& layout);
  // `model` has the last predictor that was fitted.
  TileModel Refit(TileModel model, const FitRound& round);

 private:
  // Calls body(step), with the means and the scales of `model`, for steps that make about `wanted`
  // pixels.
  template <typename Body>
  void ForSamples(size_t turn, const ChannelModel& model, int wanted, bool with_scales, Body body);
  void FitMean(size_t turn, const FitRound& round, ChannelModel& model);
  void FitScale(size_t turn, const FitRound& round, ChannelModel& model);

  WavePass pass_;
  const TileLayout* layout_ = nullptr;
  modelling::LeastSquares least_squares_;
  modelling::ScaleFit scale_fit_;
};

}  // namespace cosette::image::wave
