// One pass of the wavefront over a tile: what encoders and decoders do alike.
#pragma once

#include "libcodec/core/wave/kernels.h"
#include "libcodec/core/wave/tile_layout.h"

namespace cosette::image::wave {

// A method's entropy coding of the steps of a pass.
class StepCoder {
 public:
  virtual ~StepCoder() = default;
  // Writes the step's ranks, or reads them into it. It may improve the means first: the residuals
  // are taken from what it leaves.
  virtual void Code(size_t turn, const Channel& channel, Step& step) = 0;
};

// The channels take turns step by step, each a few steps behind the one before, so that it finds
// its references complete all round its pixels. Only the last few steps are then needed, and they
// stay in the cache.
class WavePass {
 public:
  // `tile` has even levels.
  void Encode(const ConstTile& tile, const TileLayout& layout, const TileModel& model,
              StepCoder& coder);
  void Decode(const Tile& tile, const TileLayout& layout, const TileModel& model, StepCoder& coder);

  // Codes nothing, but keeps the values and residuals of the whole tile, for fitting.
  void Survey(const ConstTile& tile, const TileLayout& layout, const TileModel& model);
  // After a survey: replaces a channel's residuals by those of another model.
  void Refilter(size_t turn, const ChannelModel& model);

  const Wavefront& wave() const { return wave_; }
  const Channel& channel(size_t turn) const { return tracks_[turn].channel; }

 private:
  struct Track {
    Step step;
    Channel channel;
    Filter filter;
    WavePlane values;
    WavePlane residuals;
  };

  void Begin(const ConstTile& tile, const TileLayout& layout, const TileModel& model, bool whole);
  void Commit(Track& track);
  template <typename Side>
  void Tick(int tick, int origin, Side& side);
  template <typename Side>
  void Run(Side side);

  std::array<Track, kMaxChannels> tracks_;
  int track_count_ = 0;
  Wavefront wave_;
  WavePixels pixels_;
  CommitKernel commit_ = nullptr;
  int window_ = 0;
};

}  // namespace cosette::image::wave
