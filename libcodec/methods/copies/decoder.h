// Method::kCopies, for what repeats: rectangles that are copied from earlier pixels, of this tile
// or of others, and a nested tile for the rest.
#pragma once

#include <functional>

#include "cosette/options.h"
#include "libcodec/core/image/tile_decoder.h"
#include "libcodec/methods/copies/coverage.h"

namespace cosette::image {
namespace copies {

// What later tiles need of a tile.
struct Keeping {
  // For how many segments after its own; 0 if it is not kept.
  uint64_t segments = 0;
  // Within the tile.
  Rectangle area{};
};

bool IsKept(ByteView payload);

// Decodes in two steps, of which only the second, the quick one, needs other tiles.
class CopiedTile {
 public:
  Status DecodeRemainder(ByteView payload, NestedDecoder& nested, const Tile& tile);
  const Keeping& keeping() const { return keeping_; }

  // Fills `out` with pixels from (x, y) on, counted from the tile's corner. None lies in the tile.
  using Outside = std::function<void(int x, int y, std::span<uint8_t> out)>;
  void MakeCopies(const Tile& tile, const Outside& outside) const;

 private:
  Status ReadList(ByteReader& reader, TileSize tile);

  Keeping keeping_;
  Copies copies_;
  Coverage coverage_;
  Bytes remainder_;
};

}  // namespace copies

// For a tile that is nested, or alpha, and so copies from itself alone.
MadeTileDecoder MakeCopyDecoder(const TileContext& context);

}  // namespace cosette::image
