// Writes Method::kCopies.
#pragma once

#include "libcodec/methods/copies/decoder.h"
#include "libcodec/methods/copies/encoder/finder.h"

namespace cosette::image::copies {

// Keeps scratch memory from tile to tile.
class CopyEncoder {
 public:
  // Both must outlive the calls below.
  void Begin(const ConstTile& tile, const Findings& findings);
  const Coverage& coverage() const { return coverage_; }

  // The tile to be nested, if any pixel is not covered. It lasts until the next call.
  ConstTile Remainder(Layout layout);
  // `nested` is ignored if every pixel is covered.
  CodedTile Write(Layout layout, const CodedTile& nested) const;

 private:
  void FillHoles(const Tile& grid);

  ConstTile tile_;
  const Findings* findings_ = nullptr;
  Copies copies_;
  Coverage coverage_;
  Bytes list_;
  Bytes remainder_;
};

// Makes any lossless tile ask the decoder to keep a part of it.
void MarkAsKept(const Keeping& keeping, CodedTile& coded);

}  // namespace cosette::image::copies
