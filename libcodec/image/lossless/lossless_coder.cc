#include "libcodec/image/lossless/lossless_coder.h"

namespace cosette::image {

struct LosslessEncoder::Scratch {};
LosslessEncoder::LosslessEncoder() = default;
LosslessEncoder::~LosslessEncoder() = default;

void LosslessEncoder::Encode(const ConstTile& tile, int, CodedTile& coded) {
  coded = {Method::kStoredPixels, {}};
  for (int y = 0; y < tile.height; ++y)
    ByteWriter(coded.payload).Raw({tile.row(y), tile.row_bytes()});
}

struct LosslessDecoder::Scratch {};
LosslessDecoder::LosslessDecoder() = default;
LosslessDecoder::~LosslessDecoder() = default;

Status LosslessDecoder::Decode(Method method, ByteView payload, const Tile& tile) {
  if (method != Method::kStoredPixels) return Corrupt("the method is not one for lossless images");
  if (payload.size() != tile.row_bytes() * tile.height) return Corrupt("wrong number of pixels");
  for (int y = 0; y < tile.height; ++y) {
    std::memcpy(tile.row(y), &payload[y * tile.row_bytes()], tile.row_bytes());
  }
  return {};
}

}  // namespace cosette::image
