// Writes Method::kPalette.
#pragma once

#include "libcodec/core/image/tile.h"
#include "libcodec/methods/palette/encoder/order.h"

namespace cosette::image::palette {

using FileColours = std::span<const std::array<uint8_t, 4>>;

// Keeps scratch memory from tile to tile.
class PaletteEncoder {
 public:
  // Lists the tile's colours. False if it has only one, or more than `most`.
  bool Begin(const ConstTile& tile, size_t most);
  size_t size() const { return colours_.size(); }

  // Puts like colours together. `file_colours` is not empty if the samples are indices into it.
  void Sort(FileColours file_colours);
  // The two tiles to be nested.
  ConstTile Colours();
  ConstTile Indices();

  CodedTile Write(const CodedTile& colours, const CodedTile& indices) const;

 private:
  ConstTile tile_;
  // As first met, and each pixel's place among them.
  std::vector<uint64_t> colours_;
  std::vector<uint16_t> labels_;
  Order order_;
  Bytes colour_storage_;
  Bytes index_storage_;
};

}  // namespace cosette::image::palette
