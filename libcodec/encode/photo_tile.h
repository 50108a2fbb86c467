// Lossless coding of a tile by the methods that predict each sample from its neighbours.
#pragma once

#include <memory>

#include "libcodec/core/image/tile.h"

namespace cosette::image {

// Keeps scratch memory from tile to tile: use one on each thread.
class PhotoEncoder {
 public:
  PhotoEncoder();
  ~PhotoEncoder();

  // `tile` must outlive the calls below.
  void Begin(const ConstTile& tile);
  // The size that effort 1 gives. Higher efforts take a tenth
  // to a fifth off a photograph, and seldom half off anything.
  size_t Estimate();
  void Encode(int effort, CodedTile& coded);

 private:
  class Trials;
  std::unique_ptr<Trials> trials_;
};

}  // namespace cosette::image
