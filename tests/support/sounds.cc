#include "tests/support/sounds.h"

#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <random>

namespace cosette::test {

Audio Render(const Form& form, size_t frames, const Signal& sample) {
  Audio audio;
  audio.info.sample_rate = form.sample_rate;
  audio.info.channels = form.channels;
  audio.info.type = form.type;
  audio.info.bits = form.bits;
  audio.info.frames = frames;
  const double full_scale = std::ldexp(1, form.bits - 1);
  for (size_t frame = 0; frame < frames; ++frame) {
    for (int channel = 0; channel < form.channels; ++channel) {
      const double value = sample(static_cast<double>(frame) / form.sample_rate, channel);
      if (form.type == SampleType::kInteger) {
        audio.words.push_back(static_cast<int32_t>(
            std::clamp(std::round(value * full_scale), -full_scale, full_scale - 1)));
      } else if (form.type == SampleType::kFloat32) {
        audio.words.push_back(std::bit_cast<int32_t>(static_cast<float>(value)));
      } else {
        for (const int32_t word : std::bit_cast<std::array<int32_t, 2>>(value))
          audio.words.push_back(word);
      }
    }
  }
  return audio;
}

Signal Tone(double hertz, double amplitude) {
  return [=](double seconds, int channel) {
    return amplitude * std::sin(2 * std::numbers::pi * hertz * seconds + channel);
  };
}

Signal Noise(double amplitude) {
  return [=, random = std::mt19937(7)](double, int) mutable {
    return amplitude * (std::ldexp(random(), -31) - 1);
  };
}

Signal Music() {
  return [noise = Noise(0.004), chord = 0.0, low = 0.0](double seconds, int channel) mutable {
    if (channel == 0) {
      const double note = std::floor(seconds * 4);
      const double phase = 2 * std::numbers::pi * (220 + 55 * std::fmod(note * 3, 7)) * seconds;
      low = 0.95 * low + 4 * noise(0, 0);
      chord = low + 0.2 * std::exp(note - seconds * 4) *
                        (std::sin(phase) + std::sin(2.52 * phase) + 0.3 * std::sin(9 * phase));
    }
    return chord * (1 - 0.1 * (channel % 5)) + noise(0, 0);
  };
}

}  // namespace cosette::test
