// Writes the samples in this folder: `cmake --build build --target testdata`.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <random>

#include "libcodec/media/media_io.h"

namespace cosette {
namespace {

using Colour = std::array<double, 3>;

// From -1 to 1. The standard fixes the generator's output, but not a distribution's.
double Noise(std::mt19937& random) { return static_cast<double>(random()) / 0x1p31 - 1; }

// `inside` is clamped to 0..1, so a signed distance in pixels gives a smooth edge.
Colour Blend(Colour under, const Colour& over, double inside) {
  for (int c = 0; c < 3; ++c) under[c] += (over[c] - under[c]) * std::clamp(inside, 0.0, 1.0);
  return under;
}

// Gradients, edges and texture, as a photograph has: a sun setting behind ridges.
Colour Landscape(double x, double y) {
  Colour colour = Blend({60, 110, 190}, {250, 190, 130}, y / 130);
  colour = Blend(colour, {255, 245, 200}, 22 - std::hypot(x - 225, y - 85));
  for (int ridge = 0; ridge < 3; ++ridge) {
    double crest = 115 + 38 * ridge;
    for (int k = 1; k <= 16; k *= 2) crest += 14 * std::sin(k * (x / 47 + ridge * 1.9 + k)) / k;
    const double shade = 1 + 0.09 * ridge * std::sin(x / 2.3 + 3 * std::sin(y / 3.1 + x / 19));
    const Colour ground = {(105 - 35 * ridge) * shade, (110 - 12 * ridge) * shade,
                           (140 - 48 * ridge) * shade};
    colour = Blend(colour, ground, y - crest);
  }
  return colour;
}

Image Photograph() {
  Image image = {{320, 240, {3, 255}, {}, {}}, {}, {}};
  std::mt19937 random(1);
  for (uint32_t y = 0; y < image.info.height; ++y) {
    for (uint32_t x = 0; x < image.info.width; ++x) {
      const double grain = 2 * Noise(random);
      for (const double sample : Landscape(x, y)) {
        image.pixels.push_back(std::clamp<long>(std::lround(sample + grain), 0, 255));
      }
    }
  }
  return image;
}

// Rings of four colours, of which the first is transparent.
Image Icon() {
  Image image = {{48, 48, {1, 3}, {}, {}}, {}, {}};
  image.info.palette = {{9, 9, 9, 0}, {200, 40, 40, 255}, {250, 250, 250, 255}, {20, 60, 160, 128}};
  for (int y = -24; y < 24; ++y) {
    for (int x = -24; x < 24; ++x) {
      const auto ring = static_cast<int>(std::hypot(x, y) / 4);
      image.pixels.push_back(ring < 6 ? 1 + ring % 3 : 0);
    }
  }
  return image;
}

// One second of a chord, plucked note by note from left to right.
Audio Chord() {
  constexpr int kRate = 44100;
  constexpr std::array kNotes = {220.0, 277.18, 329.63, 440.0};
  Audio audio = {{kRate, 2, SampleType::kInteger, 16, 0, kRate, {}}, {}, {}};
  std::mt19937 random(2);
  for (int frame = 0; frame < kRate; ++frame) {
    std::array<double, 2> sum = {Noise(random), Noise(random)};
    for (int note = 0; note < 4; ++note) {
      const double age = static_cast<double>(frame) / kRate - 0.15 * note;
      for (int partial = 1; partial <= 12 && age > 0; ++partial) {
        const double wave = std::sin(2 * std::numbers::pi * kNotes[note] * partial * age);
        const double sample = 1600 * wave * std::exp(-age * (4 + partial)) / partial;
        sum[0] += sample * (4 - note);
        sum[1] += sample * (1 + note);
      }
    }
    for (const double sample : sum)
      audio.words.push_back(static_cast<int32_t>(std::lround(sample)));
  }
  return audio;
}

}  // namespace
}  // namespace cosette

int main() {
  using namespace cosette;
  for (const Status& status : {SaveImage(Photograph(), "sample.png"), SaveImage(Icon(), "icon.png"),
                               SaveAudio(Chord(), "sample.wav")}) {
    if (status.ok()) continue;
    std::fprintf(stderr, "%s\n", status.message().c_str());
    return 1;
  }
  return 0;
}
