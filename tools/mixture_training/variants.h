// Variants of a training picture. The set's are all reduced from larger ones, and so are sharp and
// have detailed colour; many pictures are not.
#pragma once

#include <random>

#include "libcodec/core/image/image.h"

namespace cosette::training {

enum class Variant { kPlain, kHalvedColour, kEnlarged, kEnlargedWithGrain, kSoftColour, kCount };

// Of a picture with three channels of 8 bits.
class VariantMaker {
 public:
  VariantMaker(const Image& picture, std::mt19937& random)
      : picture_(picture), random_(random), turned_(random() % 2 == 0) {}

  // Some rows of it, perhaps mirrored in the diagonal.
  Image Make(Variant variant, uint32_t width, uint32_t height) {
    Image made{picture_.info, {}, {}};
    made.info.width = width;
    made.info.height = height;
    const bool enlarged = variant == Variant::kEnlarged || variant == Variant::kEnlargedWithGrain;
    const float zoom = enlarged ? Between(1.2F, 3) : 1;
    const float grain = variant == Variant::kEnlargedWithGrain || variant == Variant::kSoftColour
                            ? Between(0, 2)
                            : 0;
    const float colour_grain = Between(0, 0.4F) * grain;
    const float colour_spacing = variant == Variant::kPlain          ? 1
                                 : variant == Variant::kHalvedColour ? 2
                                                                     : Between(1, 3);
    // What is stored as luma and chroma is rounded as that.
    const bool rounded = random_() % 2 == 0 && variant != Variant::kPlain;
    const auto store = [&](float value) { return rounded ? std::round(value) : value; };
    const uint32_t top = random_() % (picture_.info.height / 2) / 2 * 2;
    std::normal_distribution<float> noise;
    for (uint32_t y = 0; y < height; ++y) {
      for (uint32_t x = 0; x < width; ++x) {
        const float u = static_cast<float>(x) / zoom;
        const float v = static_cast<float>(y) / zoom + static_cast<float>(top);
        const float luma = store(Smooth(u, v, 1, 0) + grain * noise(random_));
        const float blue = store(Smooth(u, v, colour_spacing, 1) + colour_grain * noise(random_));
        const float red = store(Smooth(u, v, colour_spacing, 2) + colour_grain * noise(random_));
        for (const float sample : {luma + 1.402F * red, luma - 0.344136F * blue - 0.714136F * red,
                                   luma + 1.772F * blue}) {
          made.pixels.push_back(
              static_cast<uint8_t>(std::lround(std::clamp(sample, 0.0F, 255.0F))));
        }
      }
    }
    return made;
  }

 private:
  float Between(float low, float high) {
    return std::uniform_real_distribution<float>(low, high)(random_);
  }

  // Luma, or the difference of blue or red.
  float Component(int x, int y, int component) const {
    if (turned_) std::swap(x, y);
    x = std::clamp<int>(x, 0, static_cast<int>(picture_.info.width) - 1);
    y = std::clamp<int>(y, 0, static_cast<int>(picture_.info.height) - 1);
    const uint8_t* pixel = &picture_.pixels[3 * (size_t{picture_.info.width} * y + x)];
    const auto sample = [&](int channel) { return static_cast<float>(pixel[channel]); };
    const float luma = 0.299F * sample(0) + 0.587F * sample(1) + 0.114F * sample(2);
    return component == 0   ? luma
           : component == 1 ? (sample(2) - luma) / 1.772F
                            : (sample(0) - luma) / 1.402F;
  }

  // Catmull and Rom's spline through samples that are `spacing` apart.
  float Smooth(float u, float v, float spacing, int component) const {
    const auto weight = [](float distance) {
      const float d = std::abs(distance);
      return d < 1 ? (1.5F * d - 2.5F) * d * d + 1 : ((2.5F - 0.5F * d) * d - 4) * d + 2;
    };
    u /= spacing;
    v /= spacing;
    float sum = 0;
    for (int j = static_cast<int>(v) - 1; j < static_cast<int>(v) + 3; ++j) {
      const auto row = static_cast<float>(j);
      for (int i = static_cast<int>(u) - 1; i < static_cast<int>(u) + 3 && weight(v - row) != 0;
           ++i) {
        const auto column = static_cast<float>(i);
        sum += weight(u - column) * weight(v - row) *
               Component(static_cast<int>(column * spacing), static_cast<int>(row * spacing),
                         component);
      }
    }
    return sum;
  }

  const Image& picture_;
  std::mt19937& random_;
  bool turned_;
};

}  // namespace cosette::training
