// Generated audio, and the codec in memory, for the audio suites.
#pragma once

#include <functional>

#include "libcodec/audio/audio_codec.h"

namespace cosette::test {

struct Form {
  int channels = 2;
  int bits = 16;
  SampleType type = SampleType::kInteger;
  uint32_t sample_rate = 44100;
};

// `sample(seconds, channel)` is from -1 to 1; integers are rounded and clipped.
using Signal = std::function<double(double, int)>;
Audio Render(const Form& form, size_t frames, const Signal& sample);

Signal Tone(double hertz, double amplitude);
// Each call draws a new, seeded value.
Signal Noise(double amplitude);
// Decaying chords over a little noise, with channels that resemble each other.
Signal Music();

// From -1 to 1.
std::vector<double> ChannelOf(const Audio& audio, int channel);
// Of the frames from `begin` to `end`, in dB of full scale.
double Level(const std::vector<double>& samples, size_t begin, size_t end);
std::vector<double> ErrorOf(const Audio& original, const Audio& decoded, int channel);
double Snr(const Audio& original, const Audio& decoded);

Result<Bytes> TryEncode(const Audio& audio, const EncodeOptions& options = {});
Result<Audio> TryDecode(ByteView file, const DecodeOptions& options = {});
Bytes Encoded(const Audio& audio, const EncodeOptions& options = {});
Audio Decoded(ByteView file, const DecodeOptions& options = {});

EncodeOptions AtEffort(int effort);
EncodeOptions AtQuality(int quality);

// A file taken apart, to be put together again with valid checksums.
struct Parts {
  explicit Parts(ByteView file);
  Bytes Join() const;

  Header header;
  std::vector<Segment> segments;
  Trailer trailer;
};

}  // namespace cosette::test
