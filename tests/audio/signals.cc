#include "tests/audio/signals.h"

#include <bit>
#include <cmath>
#include <cstring>
#include <numbers>
#include <random>

#include "tests/support/check.h"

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

std::vector<double> ChannelOf(const Audio& audio, int channel) {
  std::vector<double> samples(audio.frames());
  for (size_t frame = 0; frame < samples.size(); ++frame) {
    const size_t index = frame * audio.info.channels + channel;
    if (audio.info.type == SampleType::kInteger) {
      samples[frame] = std::ldexp(audio.words[index], 1 - audio.info.bits);
    } else if (audio.info.type == SampleType::kFloat32) {
      samples[frame] = std::bit_cast<float>(audio.words[index]);
    } else {
      std::memcpy(&samples[frame], &audio.words[2 * index], sizeof(double));
    }
  }
  return samples;
}

double Level(const std::vector<double>& samples, size_t begin, size_t end) {
  double sum = 1e-30;
  for (size_t i = begin; i < end; ++i) sum += samples.at(i) * samples.at(i);
  return 10 * std::log10(sum / (end - begin));
}

std::vector<double> ErrorOf(const Audio& original, const Audio& decoded, int channel) {
  REQUIRE(original.words.size() == decoded.words.size());
  std::vector<double> error = ChannelOf(decoded, channel);
  std::ranges::transform(error, ChannelOf(original, channel), error.begin(), std::minus<>());
  return error;
}

double Snr(const Audio& original, const Audio& decoded) {
  double signal = 0;
  double noise = 1e-30;
  for (int channel = 0; channel < original.info.channels; ++channel) {
    for (const double sample : ChannelOf(original, channel)) signal += sample * sample;
    for (const double error : ErrorOf(original, decoded, channel)) noise += error * error;
  }
  return 10 * std::log10(signal / noise);
}

Result<Bytes> TryEncode(const Audio& audio, const EncodeOptions& options) {
  MemoryAudioSource source(audio);
  MemoryOutput out;
  COSETTE_TRY(EncodeAudio(source, options, out));
  return std::move(out.bytes());
}

Result<Audio> TryDecode(ByteView file, const DecodeOptions& options) {
  MemoryInput in(file);
  ContainerReader reader(in);
  COSETTE_TRY(reader.ReadHeader());
  MemoryAudioSink sink;
  COSETTE_TRY(DecodeAudio(reader, options, sink));
  return std::move(sink.audio());
}

Bytes Encoded(const Audio& audio, const EncodeOptions& options) {
  return ValueOf(TryEncode(audio, options));
}
Audio Decoded(ByteView file, const DecodeOptions& options) {
  return ValueOf(TryDecode(file, options));
}

EncodeOptions AtEffort(int effort) {
  EncodeOptions options;
  options.effort = effort;
  return options;
}

EncodeOptions AtQuality(int quality) {
  EncodeOptions options;
  options.quality = quality;
  return options;
}

Parts::Parts(ByteView file) {
  MemoryInput in(file);
  ContainerReader reader(in);
  RequireOk(reader.ReadHeader());
  header = reader.header();
  for (Segment segment; ValueOf(reader.ReadSegment(segment));) segments.push_back(segment);
  trailer = reader.trailer();
}

Bytes Parts::Join() const {
  MemoryOutput out;
  ContainerWriter writer(out);
  RequireOk(writer.WriteHeader(header));
  for (const Segment& segment : segments)
    RequireOk(writer.WriteSegment(segment.method, segment.payload));
  RequireOk(writer.Finish(trailer));
  return std::move(out.bytes());
}

}  // namespace cosette::test
