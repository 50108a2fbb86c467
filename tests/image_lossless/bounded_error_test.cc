#include "libcodec/encode/bounded_error.h"

#include "cosette/codec.h"
#include "libcodec/core/samples.h"
#include "tests/support/check.h"
#include "tests/support/graphics.h"
#include "tests/support/pictures.h"
#include "tests/support/predicted_tiles.h"

namespace cosette {
namespace {

Bytes Within(const Image& image, int max_error, int effort = 5) {
  EncodeOptions options;
  options.max_error = max_error;
  options.effort = effort;
  options.verify = true;
  return test::ValueOf(Compress(image, options));
}

// By channel.
std::vector<int> LargestErrors(const Image& original, const Bytes& file) {
  const auto decoded = std::get<Image>(test::ValueOf(Decompress(file)));
  const PixelFormat format = original.info.format;
  REQUIRE(decoded.info.format == format);
  std::vector<int> errors(format.channels);
  for (size_t i = 0; i < original.pixels.size() / format.sample_bytes(); ++i) {
    const auto sample = [&](const Image& image) {
      return static_cast<int>(GetSample(image.pixels.data(), i, format));
    };
    int& error = errors[i % format.channels];
    error = std::max(error, std::abs(sample(original) - sample(decoded)));
  }
  return errors;
}

TEST_CASE("rounding keeps every value within the bound and the range, and changes nothing twice") {
  for (const int most : {255, 256, 1023, 65535}) {
    for (const int bound : {1, 2, 3, 4, 7, 100, 127, 128, 200, 300, 65535}) {
      const PixelFormat format{1, static_cast<uint16_t>(most)};
      Bytes values((most + 1) * format.sample_bytes());
      for (int value = 0; value <= most; ++value) SetSample(values.data(), value, format, value);
      const BoundedRounding rounding(format, bound);
      Bytes once = values;
      rounding.Apply(once);
      CHECK(CheckErrorBound(values, once, format, bound).ok());
      CHECK(LargestSample(once, format) <= most);
      Bytes twice = once;
      rounding.Apply(twice);
      CHECK(twice == once);
    }
  }
}

TEST_CASE("the check of the bound fails on a colour beyond it, and on any change of alpha") {
  const Bytes original = {10, 20};
  CHECK(CheckErrorBound(original, Bytes{12, 20}, {2, 255}, 2).ok());
  CHECK(!CheckErrorBound(original, Bytes{7, 20}, {2, 255}, 2).ok());
  CHECK(!CheckErrorBound(original, Bytes{10, 21}, {2, 255}, 2).ok());
}

TEST_CASE("near-lossless files use their bound, keep alpha exact, and are smaller") {
  for (const PixelFormat format : {PixelFormat{3, 255}, PixelFormat{2, 4095}}) {
    const Image image = test::SamplePhotograph(120, 70, format);
    for (const int effort : {1, 5}) {
      const size_t lossless = Within(image, 0, effort).size();
      for (const int bound : {1, 2, 4}) {
        const Bytes file = Within(image, bound, effort);
        std::vector<int> expected(format.channels, bound);
        if (format.has_alpha()) expected.back() = 0;
        CHECK(LargestErrors(image, file) == expected);
        CHECK(file.size() < lossless * 9 / 10);
      }
    }
  }
}

TEST_CASE("a near-lossless file is never larger than the lossless one, and repeats stay cheap") {
  const Image texture = test::MakePicture(test::Picture::kNoise, 23, 7, {3, 255}, 1);
  for (const Image& image : {test::ColourTable(24, 255), test::Tiled(texture, 1100, 300),
                             test::MakePicture(test::Picture::kCoarse, 60, 40, {1, 65535}, 1),
                             test::MakePicture(test::Picture::kPhoto, 60, 40, {1, 15}, 1)}) {
    const Bytes file = Within(image, 3);
    CHECK(file.size() <= Within(image, 0).size());
    CHECK(std::ranges::max(LargestErrors(image, file)) <= 3);
  }
}

}  // namespace
}  // namespace cosette
