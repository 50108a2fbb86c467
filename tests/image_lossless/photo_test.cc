// The methods that predict each sample from its neighbours, and the choice among them.
#include "libcodec/core/samples.h"
#include "libcodec/decode/any_tile.h"
#include "libcodec/encode/photo_tile.h"
#include "tests/support/check.h"
#include "tests/support/pictures.h"
#include "tests/support/predicted_tiles.h"

namespace cosette::image {
namespace {

CodedTile AsPhoto(Image& image, int effort) {
  PhotoEncoder encoder;
  encoder.Begin(test::WholeTile(image));
  CodedTile coded;
  encoder.Encode(effort, coded);
  return coded;
}

// Empty if it is refused.
Bytes PixelsOf(const CodedTile& coded, Image like) {
  std::ranges::fill(like.pixels, 0x5A);
  const Tile tile = test::WholeTile(like);
  const bool ok =
      AnyTileDecoder({}).Decode(coded.method, coded.payload, {tile.width, tile.height}, tile).ok();
  return ok ? like.pixels : Bytes();
}

TEST_CASE("every target writes and reads the same tiles by each predictive method") {
  for (const test::Prediction prediction : test::kPredictions) {
    for (const PixelFormat format : {PixelFormat{4, 255}, PixelFormat{1, 65535}}) {
      if (format.max_value > 255 && !test::TakesDeepSamples(prediction)) continue;
      const bool slow = prediction == test::Prediction::kMixture;
      Image image =
          test::MakePicture(test::Picture::kPhoto, slow ? 20 : 150, slow ? 9 : 67, format, 3);
      const CodedTile expected = test::CodePredicted(image, prediction);
      test::ForEachTarget([&] {
        CAPTURE(static_cast<int>(prediction));
        CHECK(test::CodePredicted(image, prediction).payload == expected.payload);
        CHECK(PixelsOf(expected, image) == image.pixels);
      });
    }
  }
}

TEST_CASE("each predictive method takes any shape and content, and survives damage") {
  for (unsigned seed = 0; seed < 36; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const test::Prediction prediction = test::kPredictions[seed % std::size(test::kPredictions)];
    PixelFormat format = test::RandomFormat(random);
    if (!test::TakesDeepSamples(prediction))
      format.max_value = std::min<uint16_t>(format.max_value, 255);
    constexpr std::array kSides = {1, 2, 5, 63, 65, 133};
    const int width = kSides[random() % kSides.size()];
    const int height = kSides[random() % (width > 64 ? 5 : 6)];
    Image image = test::MakePicture(static_cast<test::Picture>(random() % test::kPictureKinds),
                                    width, height, format, seed);
    CodedTile coded = test::CodePredicted(image, prediction);
    CHECK(PixelsOf(coded, image) == image.pixels);
    coded.payload[random() % coded.payload.size()] ^= 1 + random() % 255;
    const Bytes damaged = PixelsOf(coded, image);
    if (!damaged.empty()) CHECK(LargestSample(damaged, format) <= format.max_value);
  }
}

TEST_CASE("the efforts choose their methods, and none is over 0.3% worse than a lower one") {
  using enum Method;
  const auto check = [](Image image, const std::vector<Method>& methods) {
    size_t least = SIZE_MAX / 2;
    for (int effort = 1; effort <= 9; ++effort) {
      CAPTURE(effort);
      const CodedTile coded = AsPhoto(image, effort);
      CHECK(coded.payload.size() <= least + least / 333);
      least = std::min(least, coded.payload.size());
      if (effort % 4 == 1) CHECK(coded.method == methods[effort / 4]);
    }
  };
  check(test::SamplePhotograph(300, 110, {3, 255}), {kIntegerTaps, kIntegerTaps, kLearnedMixture});
  check(test::SamplePhotograph(260, 50, {1, 65535}), {kSpatial, kSpatial, kLearnedMixture});
}

TEST_CASE("the estimate is effort 1's size, and changes nothing") {
  Image image = test::SamplePhotograph(200, 100, {3, 255});
  PhotoEncoder encoder;
  for (const int effort : {5, 1, 3}) {
    encoder.Begin(test::WholeTile(image));
    CHECK(encoder.Estimate() == AsPhoto(image, 1).payload.size());
    CodedTile coded;
    encoder.Encode(effort, coded);
    CHECK(coded.payload == AsPhoto(image, effort).payload);
  }
}

TEST_CASE("deep samples on an uneven grid cost what their ranks do") {
  // As half floats do when they are scaled to 16 bits. Each level has only a few samples.
  Image ranks = test::SamplePhotograph(256, 128, {1, 8191});
  Image spread = ranks;
  spread.info.format.max_value = 65535;
  for (size_t i = 0; i < size_t{256} * 128; ++i) {
    const uint32_t rank = GetSample(ranks.pixels.data(), i, ranks.info.format);
    SetSample(spread.pixels.data(), i, spread.info.format, rank * 79 / 10);
  }
  const size_t plain = AsPhoto(ranks, 5).payload.size();
  CHECK(AsPhoto(spread, 5).payload.size() < plain + plain / 6);
}

}  // namespace
}  // namespace cosette::image
