#include "libcodec/encode/photo_tile.h"

#include "libcodec/methods/spatial/encoder/encoder.h"

namespace cosette::image {

struct PhotoEncoder::Scratch {
  spatial::SpatialEncoder spatial;
  Bytes trial;
};

PhotoEncoder::PhotoEncoder() : scratch_(std::make_unique<Scratch>()) {}
PhotoEncoder::~PhotoEncoder() = default;

void PhotoEncoder::Begin(const ConstTile& tile) { scratch_->spatial.Begin(tile); }

size_t PhotoEncoder::Estimate() {
  scratch_->spatial.Encode(1, scratch_->trial);
  return scratch_->trial.size();
}

void PhotoEncoder::Encode(int effort, CodedTile& coded) {
  coded.method = Method::kSpatial;
  scratch_->spatial.Encode(effort, coded.payload);
}

}  // namespace cosette::image
