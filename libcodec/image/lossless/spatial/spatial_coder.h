// Method::kSpatial: each sample is coded against a mean and a scale predicted from its neighbours,
// with weights that are fitted to the tile and stored in it.
#pragma once

#include "libcodec/image/lossless/spatial/tile_layout.h"
#include "libcodec/modelling/scale_fit.h"

namespace cosette::image {

class SpatialEncoder {
 public:
  // Codes the tile as well as `effort` allows. Efforts come in order from 1, for each starts from
  // the models of the one before; a higher one is not always smaller.
  void Encode(const ConstTile& tile, int effort, Bytes& payload);

 private:
  struct Round;
  // What is known of a channel from the last round.
  struct Fitted {
    ChannelModel model;
    WavePlane means;
    WavePlane scales;
  };

  void FitMean(const Channel& channel, const Round& round, Fitted& fitted);
  void FitScale(const Channel& channel, const Round& round, Fitted& fitted);
  void Pass(const Channel& channel, Fitted& fitted, bool remember, entropy::LaneEncoder* coder);

  TileLayout layout_;
  std::array<Fitted, 4> fitted_;
  modelling::LeastSquares least_squares_;
  modelling::ScaleFit scale_fit_;
  entropy::LaneEncoder coder_;
};

class SpatialDecoder {
 public:
  Status Decode(ByteView payload, const Tile& tile);

 private:
  TileLayout layout_;
  entropy::LaneDecoder coder_;
};

}  // namespace cosette::image
