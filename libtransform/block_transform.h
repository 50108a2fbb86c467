// The 2-D 8x8 transform of an image codec, for any 8-point entry of the catalogue.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "libtransform/status.h"

namespace cosette::transform {

struct BlockGraphs;

// Works in place with one block in each lane. A group is 64 rows of 16 lanes, 64-byte aligned:
// sample or coefficient (x, y) is data[(group * 64 + 8 * y + x) * 16 + lane]. The results have the
// same bits on every target. Cheap to create and to copy, and safe to share between threads.
class BlockTransform {
 public:
  static constexpr size_t kSize = 8;
  static constexpr size_t kLanes = 16;
  static constexpr size_t kGroupValues = kSize * kSize * kLanes;
  static constexpr int kLargestSampleBits = 18;

  enum class Use {
    kLossless,  // on int32_t: inverts exactly, in the form of determinant 1 where there is one
    kLossy,     // on float: no rounding, and scaled to approximate the orthonormal transform
  };

  // `name` and `keep` may come from an untrusted file. kLossless needs keep = 8, and is refused if
  // the transform does not invert exactly or if it could take signed samples of `sample_bits`
  // beyond 31 bits.
  static Result<BlockTransform> Create(std::string_view name, int keep, Use use,
                                       int sample_bits = kLargestSampleBits);

  // What a file should record: Create gives the same transform for it.
  const std::string& name() const { return name_; }
  int keep() const { return keep_; }

  // The factor that takes 1-D output k to the orthonormal transform's. It is 1 for kLossy.
  double scale(size_t k) const { return scales_[k]; }

  // For kLossless. Coefficients that Forward cannot produce give arbitrary but repeatable samples.
  void Forward(int32_t* data, size_t groups) const;
  void Inverse(int32_t* data, size_t groups) const;

  // For kLossy. Forward leaves the places outside the keep x keep lowest frequencies unspecified,
  // and Inverse does not read them.
  void Forward(float* data, size_t groups) const;
  void Inverse(float* data, size_t groups) const;

 private:
  BlockTransform() = default;

  std::string name_;
  int keep_ = kSize;
  std::array<double, kSize> scales_{};
  std::shared_ptr<const BlockGraphs> graphs_;
};

using Use = BlockTransform::Use;

}  // namespace cosette::transform
