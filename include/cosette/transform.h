// The public interface of Cosette's transform library: long real transforms, and the 8x8 integer
// and pruned ones of an image codec. Results have the same bits on every CPU.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cosette/status.h"

namespace cosette::transform {

enum class Direction { kForward, kInverse };

// Transforms each run of `size` values in place, orthonormally and in O(N log N). `kind` is "dct1"
// to "dct8", "dst1" to "dst8", "sct", "sst", "wht", or "dct" for "dct2". Tables are made on each
// call, so pass many runs at once.
Status Transform(std::string_view kind, size_t size, std::span<float> values,
                 Direction direction = Direction::kForward);
Status Transform(std::string_view kind, size_t size, std::span<double> values,
                 Direction direction = Direction::kForward);

// The names in the catalogue. BlockTransform::Create takes those that have an 8-point form.
std::vector<std::string_view> TransformNames();

enum class Use {
  kLossless,  // on int32_t: inverts exactly, in the form of determinant 1 where there is one
  kLossy,     // on float: no rounding, and scaled to approximate the orthonormal transform
};

struct BlockGraphs;

// The 2-D 8x8 form of a catalogue entry. It works in place with one block in each lane. A group is
// 64 rows of 16 lanes: sample or coefficient (x, y) is data[(group * 64 + 8 * y + x) * 16 + lane].
// Data that is 64-byte aligned is quickest. Cheap to copy, and safe to share between threads.
class BlockTransform {
 public:
  static constexpr size_t kSize = 8;
  static constexpr size_t kLanes = 16;
  static constexpr size_t kGroupValues = kSize * kSize * kLanes;
  static constexpr int kLargestSampleBits = 18;

  // kLossless needs keep = 8, and is refused if the transform does not invert exactly or if it
  // could take signed samples of `sample_bits` beyond 31 bits.
  static Result<BlockTransform> Create(std::string_view name, int keep, Use use,
                                       int sample_bits = kLargestSampleBits);

  // The name in its standard spelling.
  const std::string& name() const;
  int keep() const;
  // The factor that takes 1-D output k to the orthonormal transform's. It is 1 for kLossy.
  double scale(size_t k) const;

  // For kLossless. Coefficients that Forward cannot produce give arbitrary samples.
  void Forward(int32_t* data, size_t groups) const;
  void Inverse(int32_t* data, size_t groups) const;

  // For kLossy. Forward leaves the places outside the keep x keep lowest frequencies unspecified,
  // and Inverse does not read them.
  void Forward(float* data, size_t groups) const;
  void Inverse(float* data, size_t groups) const;

 private:
  friend struct BlockGraphs;
  BlockTransform() = default;

  std::shared_ptr<const BlockGraphs> graphs_;
};

}  // namespace cosette::transform
