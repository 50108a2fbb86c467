#include "libcodec/encode/bounded_error.h"

#include "libcodec/core/image/tile_samples.h"

namespace cosette {

BoundedRounding::BoundedRounding(PixelFormat format, int max_error)
    : format_(format), levels_(format.max_value + 1) {
  const int spacing = 2 * max_error + 1;
  // As low as leaves the highest value within reach of a level.
  const int first = std::max(format.max_value % spacing - max_error, 0);
  for (int value = 0; value <= format.max_value; ++value) {
    levels_[value] = static_cast<uint16_t>(first + (value - first + max_error) / spacing * spacing);
  }
}

void BoundedRounding::Apply(std::span<uint8_t> rows) const {
  image::WithSampleType(format_, [&]<typename Sample>(Sample) {
    const size_t colours = format_.colour_channels();
    for (size_t pixel = 0; pixel < rows.size() / sizeof(Sample); pixel += format_.channels) {
      for (size_t i = pixel; i < pixel + colours; ++i) {
        image::StoreSample(rows.data(), i,
                           static_cast<Sample>(levels_[image::LoadSample<Sample>(rows.data(), i)]));
      }
    }
  });
}

Status CheckErrorBound(ByteView original, ByteView changed, PixelFormat format, int max_error) {
  const bool within = image::WithSampleType(format, [&]<typename Sample>(Sample) {
    for (size_t pixel = 0; pixel < original.size() / sizeof(Sample); pixel += format.channels) {
      for (int channel = 0; channel < format.channels; ++channel) {
        const int error = image::LoadSample<Sample>(original.data(), pixel + channel) -
                          image::LoadSample<Sample>(changed.data(), pixel + channel);
        if (std::abs(error) > (channel < format.colour_channels() ? max_error : 0)) return false;
      }
    }
    return true;
  });
  return within ? Status() : Corrupt("a sample is off by more than --max-error allows");
}

}  // namespace cosette
