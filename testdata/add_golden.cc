// Adds to golden/ the files that it lacks: `cmake --build build --target testdata`. One that is
// there is never written again, for it stands for the files that people hold.
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iomanip>

#include "cosette/codec.h"
#include "libcodec/core/container/encoder/writer.h"
#include "libcodec/core/image/png_chunks.h"
#include "libcodec/core/samples.h"
#include "libcodec/methods/companded_bytes/ranks.h"
#include "libcodec/system/file.h"
#include "testdata/arbitrary_tile.h"
#include "testdata/audio_window.h"
#include "tests/support/check.h"
#include "tests/support/files.h"
#include "tests/support/golden.h"
#include "tests/support/graphics.h"
#include "tests/support/jpegs.h"
#include "tests/support/media_files.h"
#include "tests/support/pictures.h"
#include "tests/support/predicted_tiles.h"
#include "tests/support/rasters.h"
#include "tests/support/sounds.h"

namespace cosette::test {
namespace {

struct Recipe {
  int effort = 5;
  std::optional<int> quality = {};
  const char* transform = "";
  int keep = 8;
  Tune tune = Tune::kPerceptual;
};

Bytes Encoded(const Media& media, const Recipe& recipe) {
  EncodeOptions options;
  options.effort = recipe.effort;
  options.quality = recipe.quality;
  options.transform = recipe.transform;
  options.keep = recipe.keep;
  options.tune = recipe.tune;
  return ValueOf(std::visit([&](const auto& whole) { return Compress(whole, options); }, media));
}

void AddFile(const std::string& name, const Bytes& file) {
  const std::string path = TestData("golden/" + name + ".cos");
  if (std::filesystem::exists(path)) return;
  DecodeOptions options;
  options.convert = true;
  const GoldenHashes hashes = GoldenHashes::Of(ValueOf(Decompress(file, options)));
  RequireOk(WriteFile(path, file));
  std::ofstream(TestData("golden/hashes.txt"), std::ios::app)
      << std::hex << std::setfill('0') << std::setw(16) << hashes.samples << ' ' << std::setw(16)
      << hashes.description << ' ' << name << ".cos\n";
}

void Add(const std::string& name, const Media& media, const Recipe& recipe = {}) {
  AddFile(name, Encoded(media, recipe));
}

// From where the sample's second note is plucked; channels beyond two lag behind.
Audio Notes(size_t frames, int channels, int bits) {
  static const Audio kSample = ValueOf(LoadAudio(TestData("sample.wav")));
  Audio audio = MakeAudio(frames, channels, bits);
  for (size_t i = 0; i < audio.words.size(); ++i) {
    const size_t frame = (i / channels + 6000 + i % channels / 2 * 77) % kSample.frames();
    const int32_t word = kSample.words[2 * frame + i % channels % 2];
    audio.words[i] = bits <= 16 ? word >> (16 - bits) : word << (bits - 16) | (audio.words[i] & 3);
  }
  return audio;
}

Audio AsFloats(Audio audio, SampleType type, double gain = 1) {
  std::vector<int32_t> words;
  for (const int32_t word : audio.words) {
    const double value = std::ldexp(word * gain, 1 - audio.info.bits);
    const auto halves = std::bit_cast<std::array<int32_t, 2>>(value);
    if (type == SampleType::kFloat64) words.insert(words.end(), halves.begin(), halves.end());
    if (type == SampleType::kFloat32)
      words.push_back(std::bit_cast<int32_t>(static_cast<float>(value)));
  }
  audio.words = words;
  audio.info.type = type;
  audio.info.bits = type == SampleType::kFloat64 ? 64 : 32;
  return audio;
}

Audio Scrambled(Audio audio) {
  std::mt19937 random(1);
  const int spare = std::max(0, 32 - audio.info.bits);
  for (int32_t& word : audio.words) word = static_cast<int32_t>(random()) >> spare;
  return audio;
}

TEST_CASE("images of each depth") {
  for (const int bits : {8, 16}) {
    const auto most = static_cast<uint16_t>((1 << bits) - 1);
    const std::string depth = bits == 8 ? "-8" : "-16";
    Add("stored" + depth, MakePicture(Picture::kNoise, 5, 3, {3, most}, 1));
    Add("spatial-quick" + depth, SamplePhotograph(12, 70, {3, most}), {1});
    Add("spatial-linear" + depth, SamplePhotograph(30, 24, {4, most}, 5));
    Add("spatial-gated" + depth, SamplePhotograph(130, 130, {bits == 8 ? 3 : 1, most}, 3), {7});
    Add("spatial-network" + depth, SamplePhotograph(130, 66, {bits == 8 ? 3 : 1, most}, 9), {9});
    Add("matches" + depth, MakePicture(Picture::kText, 120, 45, {bits == 8 ? 3 : 4, most}, 1));
    Add("blocks-lifted" + depth, SamplePhotograph(9, 140, {bits == 8 ? 3 : 1, most}),
        {5, {}, "dct"});
    Add("blocks-bindct" + depth, SamplePhotograph(20, 17, {4, most}), {5, {}, "bindct-c"});
    Add("blocks-lossy" + depth, SamplePhotograph(35, 27, {3, most}), {5, 80, "dct"});
    Add("predicted-fast" + depth, SamplePhotograph(70, 40, {3, most}), {1, 70});
    Add("predicted-visual" + depth, SamplePhotograph(97, 75, {3, most}, 2), {5, 60});
    Add("predicted-psnr" + depth, SamplePhotograph(70, 66, {3, most}, 3),
        {9, 50, "", 8, Tune::kPsnr});
  }
}

TEST_CASE("integer taps and learned mixtures") {
  using enum Prediction;
  AddFile("taps-quick", PredictedFile(SamplePhotograph(12, 70, {4, 255}), kQuickTaps));
  AddFile("taps-linear", PredictedFile(SamplePhotograph(134, 66, {3, 255}, 3), kLinearTaps));
  AddFile("taps-levels",
          PredictedFile(MakePicture(Picture::kSparse, 40, 30, {2, 65535}, 1), kLinearTaps));
  AddFile("mixture-8", PredictedFile(SamplePhotograph(40, 20, {4, 255}, 3), kMixture));
  AddFile("mixture-16", PredictedFile(SamplePhotograph(20, 67, {1, 65535}, 2), kMixture));
}

TEST_CASE("graphics") {
  Add("bilevel", Halftone(131, 70));
  Add("cutout-16", DepthMap(120, 70, true));
  Add("copies-letters", Lettering(200, 300, {1, 1}));
  Add("palette-bilevel", InFalseColours(Halftone(100, 60), {3, 255}));
  for (const int bits : {8, 16}) {
    const auto most = static_cast<uint16_t>((1 << bits) - 1);
    const std::string depth = bits == 8 ? "-8" : "-16";
    Add("palette" + depth,
        InFalseColours(MakePicture(Picture::kPhoto, 60, 40, {1, 31}, 1), {4, most}));
    Add("differences" + depth, ColourTable(24, most));
    const Image texture = MakePicture(Picture::kNoise, 23, 7, {bits == 8 ? 3 : 1, most}, 1);
    Add("copies" + depth, bits == 8 ? Tiled(texture, 1030, 20) : Tiled(texture, 60, 530));
  }
  const Image line = MakePicture(Picture::kNoise, 200, 1, {2, 255}, 1);
  Add("copies-packed",
      Painted(100, 50, {2, 255}, [&](int x, int y, int c) { return SampleAt(line, x + y, 0, c); }));
}

TEST_CASE("other images") {
  Add("one-pixel", SamplePhotograph(1, 1, {4, 255}));
  Add("spatial-levels", MakePicture(Picture::kCoarse, 40, 30, {3, 1023}, 1));
  Add("spatial-grey", MakePicture(Picture::kGrey, 40, 30, {4, 100}, 1));
  Add("spatial-strips", SamplePhotograph(3, 520, {1, 255}));
  Add("matches-1", MakePicture(Picture::kText, 1030, 30, {1, 1}, 1));
  Add("blocks-ict", SamplePhotograph(20, 17, {3, 255}), {5, {}, "ict"});
  Add("blocks-pruned", SamplePhotograph(35, 27, {2, 255}), {5, 70, "intdct", 3});
  Add("blocks-whole", SamplePhotograph(35, 27, {3, 255}), {5, 70, "kronecker-2d", 6});
  Add("predicted-alpha", SamplePhotograph(33, 20, {4, 1023}), {7, 95});
  Add("predicted-busy", SamplePhotograph(48, 40, {3, 65535}, 4), {9, 100, "", 8, Tune::kPsnr});
  Add("predicted-grey", SamplePhotograph(20, 33, {2, 65535}, 2), {5, 80});
  Add("predicted-columns", SamplePhotograph(1030, 12, {3, 255}), {5, 20});
  Add("predicted-strips", SamplePhotograph(20, 270, {3, 255}), {5, 20});
  Add("predicted-tiles", SamplePhotograph(1100, 270, {3, 255}), {5, 8});
}

// Only deep samples show a float that is off in its last place.
Bytes FileOfTile(const ArbitraryTile& tile) {
  MemoryOutput out;
  ContainerWriter writer(out);
  RequireOk(
      writer.WriteHeader({ImageInfo{tile.width, tile.height, {3, 65535}, {}, {}}, false, {}}));
  RequireOk(writer.WriteSegment(Method::kPredictedBlocks, tile.payload));
  RequireOk(writer.Finish({}));
  return out.bytes();
}

// Each seed is one of the few whose pixels depend on the rule that is named.
TEST_CASE("rules of predicted blocks that seldom show") {
  constexpr uint32_t kTwoSuperblocks = 97;
  // A neighbouring level counts as 255 at most.
  AddFile("predicted-level-cap", FileOfTile(ArbitraryTile(167)));
  // A square is deringed with the largest step of its leaves.
  AddFile("predicted-dering-step", FileOfTile(ArbitraryTile(1410)));
  // The order of the operations in deblocking's bend, doubt and amount.
  AddFile("predicted-deblock-bend",
          FileOfTile(ArbitraryTile(4560, 33, ArbitraryTile::kUnitStep + 2048)));
  AddFile("predicted-deblock-doubt", FileOfTile(ArbitraryTile(2218)));
  AddFile("predicted-deblock-amount", FileOfTile(ArbitraryTile(1894)));
  // A level is multiplied by its step first, which shows only if that product is rounded.
  AddFile("predicted-huge-level", FileOfTile(ArbitraryTile(1989, 4, 0)));
  // Along a side of 64, the inverse of a slope is truncated, and a place half way is rounded up.
  AddFile("predicted-slope-29", FileOfTile(ArbitraryTile(1804, kTwoSuperblocks)));
  AddFile("predicted-slope-23", FileOfTile(ArbitraryTile(28, kTwoSuperblocks)));
}

TEST_CASE("audio of each sample type") {
  for (const auto& [name, type] : {std::pair("16", SampleType::kInteger),
                                   {"float", SampleType::kFloat32},
                                   {"double", SampleType::kFloat64}}) {
    const auto typed = [type = type](const Audio& audio, double gain = 1) {
      return type == SampleType::kInteger ? audio : AsFloats(audio, type, gain);
    };
    const std::string suffix = std::string("-") + name;
    Add("samples" + suffix, Scrambled(typed(Notes(9, 2, 16))));
    Add("lattice" + suffix, typed(Notes(500, 2, 16), 3.3), {1});
    Add("mdct" + suffix, typed(Notes(2500, 2, 16)), {5, {}, "mdct"});
    Add("quantized" + suffix, typed(Notes(5000, 2, 16)), {5, 50});
  }
}

TEST_CASE("other audio") {
  Add("no-frames", Notes(0, 2, 16));
  Add("one-frame", Notes(1, 1, 24), {5, 50});
  Add("lattice-8", Notes(5000, 1, 8), {1});
  Add("lattice-32", Notes(300, 3, 32), {6});
  Add("mdct-large-24", Notes(3000, 2, 24), {9, {}, "mdct"});
  Add("quantized-8", Notes(3000, 1, 8), {1, 30});
  Add("quantized-pruned-24", Notes(3000, 2, 24), {9, 60, "", 3, Tune::kPsnr});
  Add("quantized-segments", Notes(66000, 1, 16), {5, 5});
  Audio surround = Notes(2000, 6, 20);
  surround.info.channel_mask = 0x3F;
  Add("quantized-surround", surround, {7, 35});

  Audio stretches = Notes(1500, 1, 24);
  for (size_t i = 512; i < 1024; ++i) stretches.words[i] &= ~255;
  for (size_t i = 0; i < stretches.words.size(); ++i) stretches.words[i] &= i < 512 ? ~3 : ~1;
  Add("lattice-shifts", stretches, {1});

  Audio outliers = AsFloats(Notes(400, 1, 16), SampleType::kFloat32);
  std::ranges::copy(std::array{INT32_MIN, 1, 0x7F800000, 0x7FA00001}, outliers.words.begin() + 50);
  Add("lattice-outliers", outliers, {1});

  // Many channels make segments short. All but the first are constant, or repeat it.
  Audio crowd = Notes(2200, 200, 12);
  for (size_t i = 0; i < crowd.words.size(); ++i) {
    crowd.words[i] = i % 2 == 0 ? crowd.words[i / 200 * 200] : 7;
  }
  crowd.info.frames.reset();
  Add("lattice-segments", crowd, {1});
}

TEST_CASE("lossless audio that suits the other windows") {
  Add("mdct-window-0", Render({}, 3000, Noise(0.001)), {5, {}, "mdct"});
  Add("mdct-window-1", Render({}, 3000, Tone(3000, 0.001)), {7, {}, "mdct"});
}

TEST_CASE("lossy audio in the windows that the encoder does not choose") {
  const Bytes file = Encoded(AsFloats(Notes(12000, 2, 16), SampleType::kFloat32), {5, 30});
  for (const int window : {0, 1}) {
    AddFile("quantized-window-" + std::to_string(window), WithWindow(file, window));
  }
}

TEST_CASE("JPEG files") {
  using namespace std::string_view_literals;
  using Scans = JpegRecipe::Scans;
  const auto add = [](const std::string& name, const Bytes& jpeg, int effort = 5) {
    EncodeOptions options;
    options.effort = effort;
    AddFile("jpeg-" + name, ValueOf(EncodeBytes(jpeg, options)));
  };
  add("small", MakeJpeg(Photograph(70, 50), {.quality = 90}), 1);
  add("medium",
      MakeJpeg(Photograph(530, 35), {.sampling = {{{2, 1}, {1, 1}, {1, 1}}}, .optimised = true}));
  add("large", MakeJpeg(Photograph(75, 61), {.quality = 98, .scans = Scans::kProgressive}), 9);
  add("large-tall-chroma",
      MakeJpeg(Photograph(37, 50),
               {.sampling = {{{1, 2}, {1, 1}, {1, 1}}}, .scans = Scans::kOnePerComponent}),
      9);
  add("rgb",
      MakeJpeg(Photograph(41, 30), {.sampling = {{{4, 1}, {1, 1}, {2, 1}}}, .untransformed = true}),
      7);
  add("ycck", MakeJpeg(Photograph(40, 33, 4), {.quality = 60, .restart_interval = 2}));
  add("bands", MakeJpeg(Photograph(1040, 1040), {.quality = 2, .optimised = true}), 1);
  add("regridded",
      MakeJpeg(ImageIn(MakeJpeg(Photograph(250, 200), {.quality = 30})), {.quality = 90}));
  Image tiled = Photograph(192, 128);
  for (size_t i = 0; i < tiled.pixels.size(); ++i) {
    if (i % 1201 != 0) tiled.pixels[i] = tiled.pixels[i / 576 % 32 * 576 + i % 96];
  }
  add("counted", MakeJpeg(tiled, {.quality = 97}));
  Image ramp = MakeImage(200, 160, {3, 255});
  for (size_t i = 0; i < ramp.pixels.size(); ++i)
    ramp.pixels[i] = (i / 600 + i % 600 / 3) / 2 + i % 3 * 20;
  add("ramp", MakeJpeg(ramp, {.quality = 95}));
  add("arithmetic", MakeJpeg(Photograph(20, 20), {.arithmetic = true}));

  Bytes padded = MakeJpeg(Photograph(48, 32, 1), {.restart_interval = 6});
  padded.insert(padded.begin() + FirstPlaceOf(Bytes{0xFF, 0xD1}, padded), 2, 0xFF);
  padded.insert(padded.end() - 2, 9, 0);
  add("quirks", padded);
  Bytes nested = WithMarker(MakeJpeg(Photograph(30, 30)), 0xE1, "Exif\0\0"sv,
                            MakeJpeg(Photograph(80, 60), {.quality = 95}));
  ByteWriter(nested).Raw(BytesOf("after the end"));
  add("nested", nested);
}

// These have passed through their format's reader, which gives them their metadata.
TEST_CASE("sources") {
  Image icon = ValueOf(LoadImage(TestData("icon.png")));
  Add("from-png-palette", icon);
  icon.info.metadata.leading =
      PngMetadata{true, {{"sBIT", {5, 5, 5}}, {"PLTE", {}}, {"tRNS", {}}, {"bKGD", {2}}}}
          .Serialize();
  icon.trailing_metadata =
      PngMetadata{false, {{"tEXt", BytesOf(std::string("Title\0", 6) + std::string(90, 'o'))}}}
          .Serialize();
  Add("from-png-chunks", ImageIn(FileOf(icon, OutputFormat::kPng)));
  Add("from-pnm-plain", ImageIn(FileOf(SamplePhotograph(6, 4, {4, 255}), OutputFormat::kPnm)));
  Add("from-pnm-text", ImageIn(BytesOf("P2\n# a comment\n3 2 300\n1 2 3\n40 50 300\n")));
  for (const auto& [name, format] : {std::pair("wav", OutputFormat::kWav),
                                     {"rf64", OutputFormat::kRf64},
                                     {"w64", OutputFormat::kW64},
                                     {"aiff", OutputFormat::kAiff},
                                     {"flac", OutputFormat::kFlac}}) {
    Add(std::string("from-") + name, AudioIn(FileOf(Notes(41, 3, 24), format)));
  }
  Bytes tagged = FileOf(Notes(41, 1, 8), OutputFormat::kWav);
  ByteWriter(tagged).Raw(BytesOf({"note\4\0\0\0text", 12}));
  tagged[4] += 12;
  Add("from-wav-chunks", AudioIn(tagged));
}

TEST_CASE("sources with skeletons, ID3 tags, omissions and companded samples") {
  Add("from-tiff-tiles", ImageIn(RandomTiff(4)));
  Add("from-bmp", ImageIn(RandomBmp(2)));
  Bytes flac = BytesOf({"ID3\4\0\0\0\0\0\1\0", 11});
  for (const Bytes& part : {FileOf(Notes(41, 1, 16), OutputFormat::kFlac), BytesOf("TAG")})
    ByteWriter(flac).Raw(part);
  Add("from-flac-id3", AudioIn(flac));
  AddFile("omissions", ValueOf(EncodeBytes(BytesOf("P2 2 1 9 1 # one\n2\n"))));
  for (const auto& [name, coding] : {std::pair("ulaw", 1), {"alaw", 27}}) {
    Bytes au = BytesOf({".snd\0\0\0\x18\xFF\xFF\xFF\xFF\0\0\0\0\0\0\x1F@\0\0\0\2", 24});
    au[15] = coding;
    const auto law = coding == 1 ? companded::Law::kMu : companded::Law::kA;
    for (int i = 0; i < 1024; ++i)
      au.push_back(companded::ByteOf(i % 2 == 0 ? i / 4 - 128 : i % 7 - 3, law));
    AddFile(std::string("companded-") + name, ValueOf(EncodeBytes(au)));
  }
}

}  // namespace
}  // namespace cosette::test

int main(int argc, char** argv) { return doctest::Context(argc, argv).run(); }
