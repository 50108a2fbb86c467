#include "libcodec/image/lossless/lossless_coder.h"

#include "libcodec/image/lossless/matches/match_coder.h"
#include "libcodec/image/lossless/spatial/spatial_coder.h"
#include "libcodec/image/samples.h"

namespace cosette::image {
namespace {

Status LoadPixels(ByteView payload, const Tile& tile) {
  if (payload.size() != tile.row_bytes() * tile.height) return Corrupt("wrong number of pixels");
  for (int y = 0; y < tile.height; ++y) {
    std::memcpy(tile.row(y), &payload[y * tile.row_bytes()], tile.row_bytes());
  }
  return CheckSamples(tile);
}

}  // namespace

struct LosslessEncoder::Scratch {
  spatial::SpatialEncoder spatial;
  matches::MatchCoder matches;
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
  scratch_->spatial.Encode(tile, 1, scratch_->trial);
  const size_t quick_size = scratch_->trial.size();
  keep_if_smaller(Method::kSpatial);
  if (effort > 1 && matches::LooksSynthetic(tile) &&
      scratch_->matches.Encode(tile, smallest, scratch_->trial)) {
    keep_if_smaller(Method::kMatches);
  }
  // Fitting has not been seen to halve the size, so it cannot catch up from that far behind.
  const bool hopeless = 2 * smallest < quick_size;
  for (int level = 2; level <= effort && !hopeless; ++level) {
    scratch_->spatial.Encode(tile, level, scratch_->trial);
    keep_if_smaller(Method::kSpatial);
  }
  if (coded.method == Method::kStoredPixels) {
    coded.payload.clear();
    AppendPixels(tile, coded.payload);
  }
}

struct LosslessDecoder::Scratch {
  spatial::SpatialDecoder spatial;
  matches::MatchCoder matches;
};

LosslessDecoder::LosslessDecoder() : scratch_(std::make_unique<Scratch>()) {}
LosslessDecoder::~LosslessDecoder() = default;

Status LosslessDecoder::Decode(Method method, ByteView payload, const Tile& tile) {
  switch (method) {
    case Method::kStoredPixels:
      return LoadPixels(payload, tile);
    case Method::kSpatial:
      return scratch_->spatial.Decode(payload, tile);
    case Method::kMatches:
      return scratch_->matches.Decode(payload, tile);
    default:
      return Corrupt("the method is not one for lossless images");
  }
}

}  // namespace cosette::image
