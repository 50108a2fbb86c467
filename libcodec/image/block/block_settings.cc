#include <algorithm>

#include "libcodec/image/block/block_coder.h"

#include <bit>

namespace cosette::image {

Result<BlockSettings> BlockSettings::Create(const std::string& transform, int keep, bool lossless,
                                            PixelFormat format) {
  const std::string name = transform.empty() ? "dct" : transform;
  const auto use = lossless && name != "dct" ? transform::Use::kLossless : transform::Use::kLossy;
  if (lossless && keep != 8) return InvalidArgument("lossless coding keeps all 8 frequencies");
  // Colour differences have a sign as well.
  const int sample_bits = std::bit_width(format.max_value) + 1;
  COSETTE_ASSIGN(auto kernel, transform::BlockTransform::Create(name, keep, use, sample_bits));
  // Another spelling of the DCT's name must lead to the same kernel.
  if (kernel.name() == "dct" && name != "dct") return Create("dct", keep, lossless, format);
  return BlockSettings(std::move(kernel), lossless);
}

Result<BlockSettings> BlockSettings::Read(ByteReader& reader, bool lossless, PixelFormat format) {
  const int keep = reader.Byte();
  const ByteView name = reader.Block();
  if (!reader.ok() || reader.remaining() != 0)
    return Corrupt("the transform is not named properly");
  Result<BlockSettings> settings = Create({name.begin(), name.end()}, keep, lossless, format);
  if (settings.ok()) return settings;
  return Unsupported("the transform may need a newer Cosette: " + settings.status().message());
}

void BlockSettings::Write(Bytes& out) const {
  ByteWriter writer(out);
  writer.Byte(static_cast<uint8_t>(keep()));
  writer.Block({reinterpret_cast<const uint8_t*>(transform().data()), transform().size()});
}

float BlockStep(double quality) {
  // Linear between these, so that a quality gives about the PSNR of JPEG's same number.
  struct Knot {
    double quality, step;
  };
  constexpr Knot kKnots[] = {{1, 170}, {10, 76},   {25, 43}, {50, 28},
                             {75, 19}, {90, 11.5}, {100, 2}};
  quality = std::clamp(quality, 1.0, 100.0);
  const Knot* upper = kKnots + 1;
  while (upper->quality < quality) ++upper;
  const Knot* lower = upper - 1;
  const double part = (quality - lower->quality) / (upper->quality - lower->quality);
  return static_cast<float>(lower->step + part * (upper->step - lower->step));
}

}  // namespace cosette::image
