#include <cmath>

#include "tests/audio/signals.h"
#include "tests/support/check.h"

namespace cosette::test {
namespace {

double Bitrate(const Bytes& file, const Audio& audio) {
  return file.size() * 8e-3 * audio.info.sample_rate / audio.frames();
}

TEST_CASE("a bit rate is met within 3%") {
  for (const Signal& signal : {Music(), Noise(0.5)}) {
    const Audio audio = Render({}, 50000, signal);
    for (const Tune tune : {Tune::kPerceptual, Tune::kPsnr}) {
      for (const double bitrate : {12, 96, 400}) {
        EncodeOptions options;
        options.bitrate = bitrate;
        options.tune = tune;
        CHECK(std::fabs(Bitrate(Encoded(audio, options), audio) / bitrate - 1) < 0.03);
      }
    }
  }
}

TEST_CASE("goals hold over several groups of segments, whatever the thread count") {
  // With 129 channels a segment has 2048 frames; all but two are silent, to keep this quick.
  const Signal music = Music();
  Audio audio = Render({.channels = 129}, 44 * 2048, [&](double seconds, int channel) {
    return channel < 2 && (seconds < 0.2 || seconds > 0.35) ? music(seconds, channel) : 0;
  });
  EncodeOptions options = AtEffort(1);
  options.tune = Tune::kPsnr;
  options.size = 60000;
  const size_t size = Encoded(audio, options).size();
  CHECK(size <= 60000);
  CHECK(size > 58200);

  audio.info.frames.reset();
  CHECK(TryEncode(audio, options).status().kind() == ErrorKind::kInvalidArgument);
  options.size.reset();
  options.bitrate = 256;
  options.threads = 1;
  const Bytes file = Encoded(audio, options);
  CHECK(std::fabs(Bitrate(file, audio) / 256 - 1) < 0.03);
  options.threads = 3;
  CHECK((Encoded(audio, options) == file));
}

TEST_CASE("a size is never exceeded, metadata included") {
  Audio audio = Render({}, 50000, Music());
  audio.trailing_metadata = Encoded(Render({}, 200, Noise(1)));
  EncodeOptions options;
  for (const uint64_t size : {2000, 9000, 60000}) {
    options.size = size;
    const size_t got = Encoded(audio, options).size();
    CHECK(got <= size);
    CHECK(got > size * 0.97);
  }
  options.size = 500;
  CHECK(TryEncode(audio, options).status().kind() == ErrorKind::kInvalidArgument);
}

TEST_CASE("an SNR is reached, and not by much more") {
  for (const Signal& signal : {Music(), Tone(3000, 0.5)}) {
    const Audio audio = Render({}, 30000, signal);
    for (const double decibels : {10, 35, 70}) {
      EncodeOptions options;
      options.psnr = decibels;
      const double snr = Snr(audio, Decoded(Encoded(audio, options)));
      CHECK(snr >= decibels);
      CHECK(snr < decibels + 1.5);
    }
  }
}

TEST_CASE("an SNR beyond the samples' own precision gives them back") {
  const Audio audio = Render({}, 9000, Music());
  EncodeOptions options;
  options.psnr = 140;
  options.warn = [](const std::string& message) { FAIL(message); };
  CHECK((Decoded(Encoded(audio, options)) == audio));
}

TEST_CASE("metadata that is larger than the goal leaves the audio its bit rate") {
  Audio audio = Render({}, 50000, Music());
  EncodeOptions options;
  options.bitrate = 64;
  const size_t plain = Parts(Encoded(audio, options)).segments.at(0).payload.size();
  audio.trailing_metadata = Encoded(Render({}, 5000, Noise(1)));
  CHECK(Parts(Encoded(audio, options)).segments.at(0).payload.size() > plain * 0.95);
}

TEST_CASE("tuning for PSNR gives more of it at the same bit rate") {
  const Audio audio = Render({}, 50000, Music());
  EncodeOptions options;
  options.bitrate = 64;
  const double perceptual = Snr(audio, Decoded(Encoded(audio, options)));
  options.tune = Tune::kPsnr;
  CHECK(Snr(audio, Decoded(Encoded(audio, options))) > perceptual + 2);
}

TEST_CASE("a goal that cannot be met is named in a warning") {
  std::string warning;
  EncodeOptions options;
  options.warn = [&](const std::string& message) { warning = message; };
  options.bitrate = 128;
  Encoded(Render({}, 20000, [](double, int) { return 0; }), options);
  CHECK(warning.find("no setting comes closer") != std::string::npos);
  options.bitrate.reset();
  options.psnr = 140;
  Encoded(Render({.bits = 32}, 2000, Noise(0.5)), options);
  CHECK(warning.starts_with("lossy coding reaches an SNR of only"));
  options.psnr = 30;
  options.keep = 4;
  Encoded(Render({}, 20000, Noise(0.5)), options);
  CHECK(warning.find("SNR of only 3.0 dB") != std::string::npos);
}

}  // namespace
}  // namespace cosette::test
