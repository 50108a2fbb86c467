#include <random>

#include "tests/audio/signals.h"
#include "tests/support/check.h"

namespace cosette::test {
namespace {

// With 64 channels a segment has 8192 frames, and at this rate it lasts a second.
constexpr size_t kSegment = 8192;
constexpr int kChannels = 64;

// Three and a half segments: lossless, then lossy.
const std::array<Bytes, 2>& Files() {
  static const std::array<Bytes, 2> files = [] {
    const Signal music = Music();
    const Audio audio = Render(
        {.channels = kChannels, .sample_rate = kSegment}, 7 * kSegment / 2,
        [&](double seconds, int channel) { return channel < 2 ? music(seconds, channel) : 0; });
    return std::array{Encoded(audio), Encoded(audio, AtQuality(50))};
  }();
  return files;
}

std::vector<int32_t> Frames(const Audio& audio, size_t begin, size_t end) {
  return {audio.words.begin() + begin * kChannels, audio.words.begin() + end * kChannels};
}

Bytes WithUnknownLength(const Bytes& file) {
  Parts parts(file);
  std::get<AudioInfo>(parts.header.media).frames.reset();
  return parts.Join();
}

Bytes WithFlippedBit(Bytes file, size_t segment) {
  const Bytes payload = Parts(file).segments.at(segment).payload;
  std::search(file.begin(), file.end(), payload.begin(), payload.end())[payload.size() / 2] ^= 1;
  return file;
}

DecodeOptions Range(double start, std::optional<double> duration) {
  DecodeOptions options;
  options.start = start;
  options.duration = duration;
  return options;
}

TEST_CASE("a range is the same samples as that part of the whole") {
  for (const Bytes& known : Files()) {
    const Audio whole = Decoded(known);
    for (const Bytes& file : {known, WithUnknownLength(known)}) {
      for (const size_t begin :
           {size_t{0}, kSegment - 257, kSegment - 100, kSegment, 3 * kSegment + 5}) {
        const Audio part =
            Decoded(file, Range(static_cast<double>(begin) / kSegment, 300.0 / kSegment));
        CHECK((part.words == Frames(whole, begin, begin + 300)));
        CHECK(part.info.frames.value_or(300) == 300);
      }
      CHECK((Decoded(file, Range(3, 100)).words == Frames(whole, 3 * kSegment, whole.frames())));
      CHECK(Decoded(file, Range(3.5, {})).words.empty());
      CHECK(TryDecode(file, Range(3.6, {})).status().kind() == ErrorKind::kInvalidArgument);
      CHECK(TryDecode(file, Range(3.6, 0.1)).status().kind() == ErrorKind::kInvalidArgument);
      CHECK(TryDecode(file, Range(9, 1)).status().kind() == ErrorKind::kInvalidArgument);
    }
  }
}

TEST_CASE("a range decodes only the segments that it needs") {
  for (const Bytes& file : Files()) {
    Parts parts(file);
    for (const size_t index : {0, 2, 3}) parts.segments[index].payload = {0};
    CHECK((Decoded(parts.Join(), Range(1.25, 0.5)) == Decoded(file, Range(1.25, 0.5))));
  }
}

TEST_CASE("damage is named by its time, and the rest is recovered") {
  for (const bool lossy : {false, true}) {
    const Bytes& known = Files()[lossy ? 1 : 0];
    const Audio whole = Decoded(known);
    const size_t fade = lossy ? 256 : 0;
    std::vector<std::string> reports;
    DecodeOptions salvage;
    salvage.on_damage = [&](const std::string& report) { reports.push_back(report); };
    for (const Bytes& file : {known, WithUnknownLength(known)}) {
      const Bytes damaged = WithFlippedBit(WithFlippedBit(file, 3), 1);
      const std::string place =
          lossy ? "audio from 0.969 s to 2.000 s: " : "audio from 1.000 s to 2.000 s: ";
      CHECK(TryDecode(damaged).status().message().starts_with(place));

      reports.clear();
      const Audio saved = Decoded(damaged, salvage);
      REQUIRE(reports.size() == 2);
      CHECK(reports[0].starts_with(place));
      REQUIRE(saved.frames() == whole.frames());
      CHECK((Frames(saved, 0, kSegment - fade) == Frames(whole, 0, kSegment - fade)));
      CHECK((Frames(saved, kSegment, 2 * kSegment - fade) ==
             std::vector<int32_t>((kSegment - fade) * kChannels)));
      CHECK((Frames(saved, 2 * kSegment, 3 * kSegment - fade) ==
             Frames(whole, 2 * kSegment, 3 * kSegment - fade)));
    }

    const ByteView cut = ByteView(known).first(known.size() * 7 / 10);
    CHECK(TryDecode(cut).status().kind() == ErrorKind::kTruncated);
    reports.clear();
    CHECK(Decoded(cut, salvage).frames() == whole.frames());
    REQUIRE(reports.size() == 1);
    CHECK(reports[0].find(" to the end: ") != std::string::npos);
    salvage.fill_lost_end = false;
    CHECK(TryDecode(cut, salvage).status().message() == reports[0]);
  }
}

TEST_CASE("whole segments that are missing, doubled or swapped are detected") {
  for (const Bytes& known : Files()) {
    for (const Bytes& file : {known, WithUnknownLength(known)}) {
      Parts shorter(file), longer(file);
      shorter.segments.pop_back();
      CHECK(TryDecode(shorter.Join()).status().kind() == ErrorKind::kCorrupt);
      longer.segments.push_back(Segment(longer.segments.back()));
      CHECK(TryDecode(longer.Join()).status().kind() == ErrorKind::kCorrupt);
    }
  }
  Parts swapped(Files()[0]);
  std::swap(swapped.segments[0], swapped.segments[1]);
  CHECK(TryDecode(swapped.Join()).status().message() ==
        "the decoded samples do not match their hash");
}

TEST_CASE("a mangled payload behind a valid checksum gives an error or audio of the right length") {
  const Audio integers = Render({.channels = 3}, 1500, Music());
  const Audio floats = Render({2, 32, SampleType::kFloat32, 44100}, 1500, Music());
  EncodeOptions mdct;
  mdct.transform = "mdct";
  std::mt19937 random(3);
  for (const Audio& audio : {integers, floats}) {
    for (const EncodeOptions& options : {AtEffort(1), mdct, AtQuality(50)}) {
      const Parts original(Encoded(audio, options));
      for (int trial = 0; trial < 150; ++trial) {
        Parts parts = original;
        Bytes& payload = parts.segments[0].payload;
        // Most of the structure is near the start.
        const size_t place = random() % std::min<size_t>(payload.size(), 8 << trial % 10);
        payload[place] ^= 1 + random() % 255;
        if (trial % 7 == 0) payload.resize(random() % payload.size());
        const Result<Audio> decoded = TryDecode(parts.Join());
        if (!decoded.ok()) {
          CHECK(decoded.status().kind() == ErrorKind::kCorrupt);
        } else {
          CHECK((options.lossless() ? *decoded == audio : decoded->frames() == audio.frames()));
        }
      }
    }
  }
}

}  // namespace
}  // namespace cosette::test
