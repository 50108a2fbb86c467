#include "tests/support/predicted_tiles.h"

#include "cosette/codec.h"
#include "libcodec/core/container/encoder/writer.h"
#include "libcodec/core/samples.h"
#include "libcodec/core/wave/encoder/model_fit.h"
#include "libcodec/methods/integer_taps/encoder/encoder.h"
#include "libcodec/methods/integer_taps/encoder/fit.h"
#include "libcodec/methods/learned_mixture/encoder/encoder.h"
#include "libcodec/methods/spatial/encoder/encoder.h"
#include "tests/support/check.h"
#include "tests/support/files.h"
#include "tests/support/pictures.h"

namespace cosette::test {

image::CodedTile CodePredicted(Image& image, Prediction prediction) {
  using namespace image;
  const auto layout = wave::TileLayout::Choose(WholeTile(image), true);
  Bytes storage;
  const ConstTile tile = layout.WithEvenLevels(WholeTile(image), storage);
  CodedTile coded;
  if (!TakesDeepSamples(prediction)) {
    const auto predictor =
        prediction == Prediction::kQuickTaps ? wave::Predictor::kQuick : wave::Predictor::kLinear;
    taps::TileModel model = taps::QuickModel(layout);
    taps::TapFit fit;
    fit.Improve(tile, layout, {predictor, 100, 0, 0}, model);
    fit.Improve(tile, layout, {predictor, 100, 200, 3}, model);
    coded.method = Method::kIntegerTaps;
    taps::TapEncoder().Encode(tile, layout, model, coded.payload);
    return coded;
  }
  wave::ModelFit fit;
  wave::TileModel model = fit.Refit(fit.Begin(tile, layout), wave::kFitRounds[0]);
  if (prediction == Prediction::kMixture) {
    coded.method = Method::kLearnedMixture;
    mixture::MixtureEncoder().Encode(tile, layout, fit.Refit(model, wave::kWideRounds[0]),
                                     coded.payload);
    return coded;
  }
  if (prediction != Prediction::kLinear) model = fit.Refit(model, wave::kFitRounds[2]);
  coded.method = Method::kSpatial;
  spatial::SpatialEncoder().Encode(tile, layout, model, prediction == Prediction::kNetwork ? 3 : 0,
                                   coded.payload);
  return coded;
}

Bytes PredictedFile(Image image, Prediction prediction) {
  const image::CodedTile coded = CodePredicted(image, prediction);
  SampleHash hash;
  hash.Add(SampleHash::OfSegment(image.pixels));
  MemoryOutput out;
  ContainerWriter writer(out);
  RequireOk(writer.WriteHeader({image.info, true, {}}));
  RequireOk(writer.WriteSegment(coded.method, coded.payload));
  RequireOk(writer.Finish({0, hash.value(), {}, {}}));
  return out.bytes();
}

Image SamplePhotograph(uint32_t width, uint32_t height, PixelFormat format, int contrast) {
  static const Image kSample = ValueOf(LoadImage(TestData("sample.png")));
  const auto mirror = [](size_t at, size_t size) {
    return at / size % 2 == 0 ? at % size : size - 1 - at % size;
  };
  Image image = MakeImage(width, height, format);
  std::mt19937 random(width);
  for (size_t i = 0; i < size_t{width} * height * format.channels; ++i) {
    const size_t pixel = i / format.channels;
    const size_t x = mirror(pixel % width + 190, kSample.info.width);
    const size_t y = mirror(pixel / width + 120, kSample.info.height);
    const size_t deep =
        kSample.pixels[3 * (y * kSample.info.width + x) + i % format.channels % 3] * 256 +
        random() % 256;
    SetSample(image.pixels.data(), i, format,
              deep * contrast % 65536 * (format.max_value + 1) / 65536);
  }
  return image;
}

}  // namespace cosette::test
