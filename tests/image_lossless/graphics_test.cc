// Each kind of picture that is not a photograph costs about what its information does.
#include "tests/support/graphics.h"

#include "cosette/codec.h"
#include "libcodec/decode/any_tile.h"
#include "libcodec/encode/lossless_tile.h"
#include "libcodec/encode/tile_survey.h"
#include "tests/support/check.h"
#include "tests/support/options.h"

namespace cosette::test {
namespace {

constexpr PixelFormat kRgb8{3, 255};

size_t FileSize(const Image& image, int effort = 5) {
  const Bytes file = ValueOf(Compress(image, AtEffort(effort)));
  REQUIRE((std::get<Image>(ValueOf(Decompress(file))).pixels == image.pixels));
  return file.size();
}

TEST_CASE("few colours cost what their indices do, however they are saved") {
  const Image grey = MakePicture(Picture::kPhoto, 600, 120, {1, 127}, 1);
  const size_t indices = FileSize(grey);
  // Arbitrary colours say nothing of their order, which is then found only roughly.
  CHECK(FileSize(InFalseColours(grey, kRgb8)) < indices * 6 / 5 + 128 * 3);
  CHECK(FileSize(InFalseColours(grey, {4, 65535})) < indices * 6 / 5 + 128 * 8);
  const Image mapped = Painted(600, 120, kRgb8, [&](int x, int y, int c) {
    return std::abs((SampleAt(grey, x, y, 0) * (3 + c) + 90 * c) % 500 - 250);
  });
  CHECK(FileSize(mapped) < indices * 102 / 100 + 128);
}

TEST_CASE("a palette costs the same in any order") {
  const Image grey = MakePicture(Picture::kPhoto, 600, 120, {1, 255}, 1);
  Image shuffled = grey;
  shuffled.info.palette.resize(256);
  const auto place = [](int level) { return static_cast<uint8_t>(level * 77); };
  for (int level = 0; level < 256; ++level)
    shuffled.info.palette[place(level)].fill(static_cast<uint8_t>(level));
  for (auto& entry : shuffled.info.palette) entry[3] = 255;
  for (uint8_t& index : shuffled.pixels) index = place(index);
  CHECK(FileSize(shuffled) < FileSize(grey) * 101 / 100 + 256 * 4);
}

TEST_CASE("a halftone takes under half of what the match coder needs, at 1 bit or as RGB") {
  const Image halftone = Halftone(500, 200);
  const size_t size = FileSize(halftone);
  CHECK(size < FileSize(halftone, 1) / 2);
  CHECK(FileSize(InFalseColours(halftone, kRgb8)) < size + 32);
}

TEST_CASE("a letter is paid for once, in whichever tiles it occurs") {
  // 4 bits for each of 100 x 28 letters, 84 for each of their shapes, and where each tile finds
  // those.
  constexpr size_t kInformation = 100 * 28 / 2 + 16 * 11 + 6 * 16 * 5;
  for (const PixelFormat format : {PixelFormat{1, 1}, kRgb8}) {
    CHECK(FileSize(Lettering(1400, 560, format)) < kInformation * 3 / 2);
  }
}

TEST_CASE("ramps and colour tables cost next to nothing") {
  CHECK(FileSize(ColourTable(64, 255)) < 300);
  CHECK(FileSize(ColourTable(40, 65535)) < 400);
  CHECK(FileSize(Painted(700, 200, kRgb8,
                         [](int x, int y, int c) { return (x * (c % 2) + y * c) % 256; })) < 100);
  CHECK(FileSize(Painted(700, 200, {1, 65535},
                         [](int x, int y, int) { return x * 65535 / 699 / 2 + y * 99; })) < 300);
}

TEST_CASE("holes in a depth map cost little more than the pixels they hide") {
  CHECK(FileSize(DepthMap(400, 200, true)) < FileSize(DepthMap(400, 200, false)) * 11 / 10);
}

TEST_CASE("a grain that repeats over a gradient is paid for once") {
  const Image grain = MakePicture(Picture::kNoise, 4000, 200, {1, 15}, 1);
  const auto size_with = [&](const std::function<int(int, int)>& grain_at) {
    return FileSize(Painted(800, 200, kRgb8, [&](int x, int y, int c) {
      return grain_at(x, y) + (x + 2 * y) / (9 + c) + 30 * c;
    }));
  };
  const size_t fresh = size_with([&](int x, int y) { return SampleAt(grain, x, y, 0); });
  CHECK(size_with([&](int x, int y) { return SampleAt(grain, x % 150, y, 0); }) < fresh * 2 / 3);
  // Each row from anywhere in one table.
  const auto recycled = [&](int x, int y) { return SampleAt(grain, x + y * y * 131 % 1500, 0, 0); };
  const Image plain = Painted(
      800, 200, kRgb8, [&](int x, int y, int c) { return recycled(x, y) + x / 50 + y + 9 * c; });
  CHECK(FileSize(plain) < 800 * 200 / 2 / 4);
}

TEST_CASE("a photograph looks neither drawn nor quantised") {
  Image photo = MakePicture(Picture::kPhoto, 1024, 100, kRgb8, 2);
  const image::Survey survey = image::SurveyOf(WholeTile(photo));
  CHECK_FALSE(survey.LooksDrawn());
  CHECK_FALSE(survey.LooksQuantised());
  CHECK(image::SimplerDifferences(WholeTile(photo), survey).empty());
}

TEST_CASE("a tile that is coded on its own finds its repeats, and stands alone") {
  Image tiled = Tiled(MakePicture(Picture::kNoise, 30, 20, kRgb8, 1), 700, 100);
  image::CodedTile coded;
  image::LosslessEncoder().Encode(WholeTile(tiled), 5, coded);
  CHECK(coded.payload.size() < 30 * 20 * 3 + 40);
  Image decoded = Painted(700, 100, kRgb8, [](int, int, int) { return 0; });
  RequireOk(image::AnyTileDecoder({})
                .Decode(coded.method, coded.payload, {700, 100}, WholeTile(decoded))
                .status());
  CHECK((decoded.pixels == tiled.pixels));
}

TEST_CASE("tiles may be nested six deep and no deeper") {
  Image pixel = Painted(1, 1, {1, 255}, [](int, int, int) { return 0; });
  image::CodedTile coded{Method::kStoredPixels, {42}};
  for (int depth = 1; depth <= 7; ++depth) {
    coded.payload.insert(coded.payload.begin(), {0, 0, static_cast<uint8_t>(coded.method)});
    coded.method = Method::kDifferences;
    CHECK(image::AnyTileDecoder({})
              .Decode(coded.method, coded.payload, {1, 1}, WholeTile(pixel))
              .ok() == (depth <= 6));
  }
  CHECK(pixel.pixels[0] == 42);
}

TEST_CASE("graphics of any size and format come back") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const auto up_to = [&](int most) { return 1 + static_cast<int>(random() % most); };
    const bool wide = seed % 2 == 0;
    const int width = wide ? up_to(2200) : up_to(70);
    const int height = wide ? up_to(24) : up_to(600);
    const PixelFormat format = RandomFormat(random);
    const int across = up_to(90);
    const int down = up_to(40);
    const Image texture = seed % 5 == 0   ? Lettering(3 * across, 3 * down, format)
                          : seed % 5 == 1 ? InFalseColours(Halftone(across, down), format)
                                          : MakePicture(static_cast<Picture>(seed % kPictureKinds),
                                                        across, down, format, seed);
    FileSize(Tiled(texture, width, height), 2);
  }
}

}  // namespace
}  // namespace cosette::test
