// The pages on the three wavefront methods, against the library.
#include "tests/reference/image_agreement.h"
#include "tests/reference/wavefront.h"
#include "tests/support/pictures.h"
#include "tests/support/predicted_tiles.h"

namespace cosette::test {
namespace {

void RequireAgreementWith(Prediction prediction, const Image& image) {
  const ImageInfo& info = image.info;
  INFO("prediction ", static_cast<int>(prediction), ", ", info.width, "x", info.height, "x",
       info.format.channels, " up to ", info.format.max_value);
  RequireSameImage(PredictedFile(image, prediction));
}

PixelFormat FormatFor(Prediction prediction, int channels, std::mt19937& random) {
  constexpr std::array<uint16_t, 6> kMaxValues = {1, 100, 255, 255, 1023, 65535};
  PixelFormat format;
  format.channels = channels;
  format.max_value = kMaxValues[random() % (TakesDeepSamples(prediction) ? 6 : 4)];
  return format;
}

TEST_CASE("small tiles of every kind decode alike by every prediction") {
  std::mt19937 random(1);
  for (const Prediction prediction : kPredictions) {
    for (int kind = 0; kind < kPictureKinds; ++kind) {
      const int width = 1 + static_cast<int>(random() % 24);
      const int height = 1 + static_cast<int>(random() % 12);
      const PixelFormat format = FormatFor(prediction, 1 + static_cast<int>(random() % 4), random);
      RequireAgreementWith(
          prediction, MakePicture(static_cast<Picture>(kind), width, height, format, random()));
    }
  }
}

TEST_CASE("integer taps and mixtures decode alike at the limits of the wavefront") {
  for (const Prediction prediction :
       {Prediction::kQuickTaps, Prediction::kLinearTaps, Prediction::kMixture}) {
    RequireAgreementWith(prediction, SamplePhotograph(1, 1, {3, 255}));
    RequireAgreementWith(prediction, SamplePhotograph(1, 30, {2, 255}));
    RequireAgreementWith(prediction, SamplePhotograph(140, 1, {3, 255}));
    // Lanes take a second row, with the shortest period and with a longer one.
    RequireAgreementWith(prediction, SamplePhotograph(7, 70, {3, 255}, 5));
    RequireAgreementWith(prediction, SamplePhotograph(131, 66, {1, 255}));
  }
}

TEST_CASE("integer taps decode alike in a fourth channel of over 128 steps") {
  RequireAgreementWith(Prediction::kQuickTaps, SamplePhotograph(20, 70, {4, 255}, 5));
  RequireAgreementWith(Prediction::kLinearTaps, SamplePhotograph(20, 70, {4, 255}, 5));
}

TEST_CASE("mixtures decode alike in a fourth channel of over 128 steps") {
  RequireAgreementWith(Prediction::kMixture, SamplePhotograph(20, 70, {4, 255}, 5));
}

TEST_CASE("mixtures decode alike with raw bits and escapes") {
  RequireAgreementWith(Prediction::kMixture, SamplePhotograph(40, 24, {3, 65535}, 7));
  Image spiked = SamplePhotograph(60, 40, {1, 65535});
  for (size_t i = 301; i < spiked.pixels.size(); i += 602) spiked.pixels[i] ^= 128;
  const Bytes file = PredictedFile(spiked, Prediction::kMixture);
  RequireSameImage(file);

  reference::Reader payload(reference::ReadFile(file).segments[0].payload);
  reference::Raster tile(60, 40, 1, 65535);
  const reference::wave::Wavefront levels(payload, tile);
  payload.Block();  // the weights
  const reference::Span escapes = payload.Block();
  CHECK(!escapes.empty());
}

}  // namespace
}  // namespace cosette::test
