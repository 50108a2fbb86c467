#include "libcodec/image/lossless/lossless_coder.h"

#include "libcodec/image/lossless/spatial/spatial_coder.h"
#include "libcodec/image/samples.h"

namespace cosette::image {
namespace {

void StorePixels(const ConstTile& tile, Bytes& payload) {
  payload.clear();
  for (int y = 0; y < tile.height; ++y) ByteWriter(payload).Raw({tile.row(y), tile.row_bytes()});
}

Status LoadPixels(ByteView payload, const Tile& tile) {
  if (payload.size() != tile.row_bytes() * tile.height) return Corrupt("wrong number of pixels");
  for (int y = 0; y < tile.height; ++y) {
    std::memcpy(tile.row(y), &payload[y * tile.row_bytes()], tile.row_bytes());
  }
  return CheckSamples(tile);
}

}  // namespace

struct LosslessEncoder::Scratch {
  SpatialEncoder spatial;
  Bytes trial;
};

LosslessEncoder::LosslessEncoder() : scratch_(std::make_unique<Scratch>()) {}
LosslessEncoder::~LosslessEncoder() = default;

void LosslessEncoder::Encode(const ConstTile& tile, int effort, CodedTile& coded) {
  coded.method = Method::kStoredPixels;
  size_t smallest = tile.row_bytes() * tile.height;
  const auto keep_if_smaller = [&](Method method) {
    if (scratch_->trial.size() >= smallest) return;
    smallest = scratch_->trial.size();
    coded.method = method;
    coded.payload.swap(scratch_->trial);
  };
  for (int level = 1; level <= effort; ++level) {
    scratch_->spatial.Encode(tile, level, scratch_->trial);
    keep_if_smaller(Method::kSpatial);
  }
  if (coded.method == Method::kStoredPixels) StorePixels(tile, coded.payload);
}

struct LosslessDecoder::Scratch {
  SpatialDecoder spatial;
};

LosslessDecoder::LosslessDecoder() : scratch_(std::make_unique<Scratch>()) {}
LosslessDecoder::~LosslessDecoder() = default;

Status LosslessDecoder::Decode(Method method, ByteView payload, const Tile& tile) {
  switch (method) {
    case Method::kStoredPixels:
      return LoadPixels(payload, tile);
    case Method::kSpatial:
      return scratch_->spatial.Decode(payload, tile);
    default:
      return Corrupt("the method is not one for lossless images");
  }
}

}  // namespace cosette::image
