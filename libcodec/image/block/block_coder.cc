#include "libcodec/image/block/block_coder.h"

namespace cosette::image {

Result<BlockSettings> BlockSettings::Create(const std::string&, int, bool) {
  return Unsupported("block coding is not built yet");
}
Result<BlockSettings> BlockSettings::Read(ByteReader&, bool lossless) {
  return Create("", 8, lossless);
}
void BlockSettings::Write(Bytes&) const {}
float BlockStep(double) { return 1; }

struct BlockEncoder::Scratch {};
BlockEncoder::BlockEncoder() = default;
BlockEncoder::~BlockEncoder() = default;
void BlockEncoder::Encode(const ConstTile&, const BlockSettings&, float, CodedTile&) {}

struct BlockDecoder::Scratch {};
BlockDecoder::BlockDecoder() = default;
BlockDecoder::~BlockDecoder() = default;
Status BlockDecoder::Decode(ByteView, const BlockSettings&, const Tile&) {
  return Unsupported("block coding is not built yet");
}

}  // namespace cosette::image
