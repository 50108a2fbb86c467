// Tiles by a predictive method of the test's choosing, whether or not the encoder would pick it.
#pragma once

#include "libcodec/core/image/tile.h"

namespace cosette::test {

enum class Prediction { kQuickTaps, kLinearTaps, kLinear, kGated, kNetwork, kMixture };
constexpr Prediction kPredictions[] = {Prediction::kQuickTaps, Prediction::kLinearTaps,
                                       Prediction::kLinear,    Prediction::kGated,
                                       Prediction::kNetwork,   Prediction::kMixture};

constexpr bool TakesDeepSamples(Prediction prediction) { return prediction >= Prediction::kLinear; }

image::CodedTile CodePredicted(Image& image, Prediction prediction);
// A whole lossless file of that one tile.
Bytes PredictedFile(Image image, Prediction prediction);

// The sample photograph, mirrored to any size, with noise in the bits beyond 8. Contrast wraps
// around into sharp edges.
Image SamplePhotograph(uint32_t width, uint32_t height, PixelFormat format, int contrast = 1);

}  // namespace cosette::test
