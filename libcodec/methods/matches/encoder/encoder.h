// Writes Method::kMatches, and tells where that is worth trying.
#pragma once

#include <memory>

#include "libcodec/core/image/tile.h"

namespace cosette::image::matches {

// Whether the method is likely to be as small and as quick as any; very quick to tell.
// It is if under one in so many short pieces of the rows differ from those above.
bool MostlyFlat(const ConstTile& tile, size_t one_change_in = 5);

// Keeps its tables from tile to tile, but nothing that it has learnt.
class MatchEncoder {
 public:
  MatchEncoder();
  ~MatchEncoder();

  // `rival` is the size that another method reached, or 0 to go on regardless. Gives up, returning
  // false, once it looks as if that will win.
  bool Encode(const ConstTile& tile, size_t rival, Bytes& payload);

 private:
  struct Memory;
  std::unique_ptr<Memory> memory_;
};

}  // namespace cosette::image::matches
