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
  // About the size that effort 1 gives, in less time than that takes. Higher efforts take a tenth
  // to a fifth off a photograph, and seldom half off anything.
  size_t Estimate();
  void Encode(int effort, CodedTile& coded);

 private:
  struct Scratch;
  std::unique_ptr<Scratch> scratch_;
};

}  // namespace cosette::image
