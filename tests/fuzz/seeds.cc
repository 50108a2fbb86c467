#include "tests/fuzz/seeds.h"

#include <cstdio>
#include <cstdlib>

#include "cosette/codec.h"
#include "libcodec/media/png/chunks.h"
#include "tests/support/media_files.h"

namespace cosette::fuzz {
namespace {

using test::MakeAudio;
using test::MakeImage;

Image PaletteImage() {
  Image image = MakeImage(21, 9, {1, 3});
  image.info.palette = {{1, 2, 3, 0}, {90, 80, 70, 255}, {200, 0, 0, 255}, {9, 9, 9, 9}};
  const PngMetadata chunks = {true,
                              {{"PLTE", {}}, {"tRNS", {}}, {"bKGD", {2}}, {"sBIT", {5, 5, 5}}}};
  image.info.metadata = {FileFormat::kPng, chunks.Serialize()};
  image.trailing_metadata = PngMetadata{false, {{"tEXt", Bytes(80, 'a')}}}.Serialize();
  return image;
}

// A few colours in a repeating pattern, as in a screenshot.
Image PatternImage() {
  Image image = MakeImage(64, 24, {3, 255});
  for (size_t i = 0; i < image.pixels.size(); ++i)
    image.pixels[i] = i % 21 * (i / 960 + 1) % 5 * 50;
  return image;
}

Audio FloatAudio(SampleType type) {
  Audio audio = MakeAudio(600, 2, 16);
  std::vector<int32_t> words;
  for (const int32_t word : audio.words) {
    const auto halves = std::bit_cast<std::array<int32_t, 2>>(word / 32768.0);
    if (type == SampleType::kFloat64) words.insert(words.end(), halves.begin(), halves.end());
    if (type == SampleType::kFloat32) words.push_back(std::bit_cast<int32_t>(word / 32768.0F));
  }
  audio.words = words;
  audio.info.type = type;
  audio.info.bits = type == SampleType::kFloat64 ? 64 : 32;
  return audio;
}

struct Setting {
  int effort = 5;
  int quality = 0;
  const char* transform = "";
  int keep = 8;
};

template <typename Whole>
void AddEncodings(const Whole& whole, std::initializer_list<Setting> settings,
                  std::vector<Bytes>& files) {
  for (const Setting& setting : settings) {
    EncodeOptions options;
    options.effort = setting.effort;
    if (setting.quality > 0) options.quality = setting.quality;
    options.transform = setting.transform;
    options.keep = setting.keep;
    options.threads = 1;
    const Result<Bytes> file = Compress(whole, options);
    Expect(file.ok(), file.status().message().c_str());
    files.push_back(*file);
  }
}

template <typename Whole, typename Write>
Bytes Written(const Whole& whole, Write write, OutputFormat format) {
  test::PipeOutput out;
  Expect(write(whole, {format, true, {}}, out).ok(), "a seed can be written");
  return out.bytes();
}

}  // namespace

void Expect(bool condition, const char* what) {
  if (condition) return;
  std::fprintf(stderr, "expected: %s\n", what);
  std::abort();
}

std::vector<Bytes> PnmFiles() {
  std::vector<Bytes> files = {test::BytesOf("P1\n# note\n3 2\n101 0 1 0\n"),
                              test::BytesOf("P3 2 1 300\n1 2 3 40 50 300\n")};
  for (const PixelFormat format : {PixelFormat{1, 1}, {1, 100}, {3, 1023}, {4, 255}}) {
    files.push_back(Written(MakeImage(9, 2, format), WriteImage, OutputFormat::kPnm));
  }
  return files;
}

std::vector<Bytes> PngFiles() {
  std::vector<Bytes> files;
  for (const Image& image :
       {PaletteImage(), MakeImage(5, 3, {3, 255}), MakeImage(3, 3, {2, 65535})}) {
    files.push_back(Written(image, WriteImage, OutputFormat::kPng));
  }
  return files;
}

std::vector<Bytes> WaveFiles() {
  Audio endless = MakeAudio(5, 3, 20);
  endless.info.frames.reset();
  Audio floats = FloatAudio(SampleType::kFloat64);
  floats.words.resize(8);
  floats.info.frames = 2;
  std::vector<Bytes> files;
  for (const Audio& audio : {MakeAudio(7, 1, 8), endless, floats}) {
    for (const OutputFormat format :
         {OutputFormat::kWav, OutputFormat::kRf64, OutputFormat::kW64, OutputFormat::kAiff}) {
      files.push_back(Written(audio, WriteAudio, format));
    }
  }
  return files;
}

std::vector<Bytes> FlacFiles() {
  return {Written(MakeAudio(40, 3, 12), WriteAudio, OutputFormat::kFlac)};
}

std::vector<Bytes> ImageCosFiles() {
  std::vector<Bytes> files;
  AddEncodings(MakeImage(40, 33, {3, 255}),
               {{1},
                {5},
                {9},
                {5, 0, "dct"},
                {5, 0, "bindct-c"},
                {1, 60},
                {5, 60},
                {9, 30},
                {5, 60, "intdct", 3}},
               files);
  AddEncodings(MakeImage(17, 20, {2, 65535}), {{5}, {5, 0, "dct"}, {5, 70}}, files);
  AddEncodings(MakeImage(2, 600, {1, 255}), {{1}, {1, 50}}, files);
  for (const Image& image : {PaletteImage(), PatternImage(), MakeImage(1, 1, {4, 255})}) {
    AddEncodings(image, {{5}}, files);
  }
  return files;
}

std::vector<Bytes> AudioCosFiles() {
  std::vector<Bytes> files;
  AddEncodings(MakeAudio(3000, 2, 16), {{1}, {5}, {9}, {5, 0, "mdct"}, {5, 50}, {5, 80, "", 4}},
               files);
  Audio silence = MakeAudio(500, 1, 8);
  std::ranges::fill(silence.words, 0);
  for (const Audio& audio : {MakeAudio(300, 3, 32), MakeAudio(1, 1, 24), silence,
                             FloatAudio(SampleType::kFloat32), FloatAudio(SampleType::kFloat64)}) {
    AddEncodings(audio, {{5}, {5, 40}}, files);
  }
  return files;
}

}  // namespace cosette::fuzz
