// Tiles that copy from other tiles: their size, and crops, thumbnails, threads and damage.
#include "cosette/codec.h"
#include "libcodec/codec.h"
#include "libcodec/core/container/encoder/writer.h"
#include "libcodec/decode/decoder.h"
#include "libcodec/methods/copies/encoder/encoder.h"
#include "tests/support/check.h"
#include "tests/support/graphics.h"
#include "tests/support/options.h"

namespace cosette::test {
namespace {

// Six tiles, of which the first two hold all that is new.
const Image& Wallpaper() {
  static const Image kImage = Tiled(MakePicture(Picture::kNoise, 700, 40, {1, 255}, 1), 1100, 600);
  return kImage;
}

Image Unpacked(ByteView file, const DecodeOptions& options = {}) {
  return std::get<Image>(ValueOf(Decompress(file, options)));
}

std::vector<Segment> SegmentsOf(ByteView file) {
  MemoryInput in(file);
  CosReader reader(in);
  RequireOk(reader.ReadHeader());
  std::vector<Segment> segments;
  for (Segment segment; ValueOf(reader.ReadSegment(segment));) segments.push_back(segment);
  return segments;
}

TEST_CASE("a texture is paid for once, however many tiles it fills") {
  const Bytes file = ValueOf(Compress(Wallpaper()));
  CHECK(file.size() < 700 * 40 + 300);
  CHECK((Unpacked(file).pixels == Wallpaper().pixels));
}

TEST_CASE("a photograph is found again several strips on") {
  const Image photo = MakePicture(Picture::kPhoto, 100, 900, {3, 255}, 1);
  const Image twice = Tiled(photo, 100, 1800);
  const Bytes file = ValueOf(Compress(twice));
  CHECK(file.size() < ValueOf(Compress(photo)).size() * 101 / 100 + 200);
  CHECK((Unpacked(file).pixels == twice.pixels));
}

TEST_CASE("single rows are found again, in any order") {
  const Image rows = MakePicture(Picture::kNoise, 200, 20, {3, 255}, 1);
  const Image order = MakePicture(Picture::kNoise, 1, 600, {1, 19}, 2);
  const Image image = Painted(200, 600, {3, 255}, [&](int x, int y, int c) {
    return SampleAt(rows, x, order.pixels[y], c);
  });
  const Bytes file = ValueOf(Compress(image));
  CHECK(file.size() < rows.pixels.size() + 600 * 4);
  CHECK((Unpacked(file).pixels == image.pixels));
}

TEST_CASE("a picture without repeats asks the decoder to keep nothing") {
  for (const Segment& segment :
       SegmentsOf(ValueOf(Compress(MakePicture(Picture::kPhoto, 1100, 300, {1, 255}, 1))))) {
    CHECK(segment.method != Method::kCopies);
  }
}

TEST_CASE("copies do not depend on the number of threads") {
  for (const Image& image : {Wallpaper(), Lettering(1100, 600, {1, 1})}) {
    EncodeOptions options;
    options.threads = 1;
    const Bytes file = ValueOf(Compress(image, options));
    options.threads = 5;
    CHECK((ValueOf(Compress(image, options)) == file));
    DecodeOptions decoding;
    decoding.threads = 5;
    CHECK((Unpacked(file, decoding).pixels == image.pixels));
  }
}

TEST_CASE("crops and thumbnails follow copies into tiles that they do not show") {
  const Bytes file = ValueOf(Compress(Wallpaper()));
  const Bytes independent = ValueOf(Compress(Wallpaper(), AtEffort(1)));
  DecodeOptions options;
  for (const int threads : {1, 3}) {
    options.threads = threads;
    for (const Rectangle crop :
         {Rectangle{1000, 590, 100, 10}, {0, 300, 9, 300}, {600, 0, 500, 1}}) {
      options.crop = crop;
      CHECK((Unpacked(file, options).pixels == CutOut(Wallpaper(), crop)));
    }
  }
  options.scale = 4;
  options.crop = Rectangle{200, 130, 70, 20};
  CHECK((Unpacked(file, options).pixels == Unpacked(independent, options).pixels));
}

TEST_CASE("damage is reported for each tile that copies from it, and for no other") {
  // The top strip repeats from left to right, and so does the bottom one, but with other pixels.
  const Image image = Tiled(MakePicture(Picture::kNoise, 90, 300, {1, 255}, 1), 1100, 300);
  Bytes file = ValueOf(Compress(image));
  file[200] ^= 1;
  CHECK_FALSE(Decompress(file).ok());

  std::vector<std::string> reports;
  DecodeOptions options;
  options.on_damage = [&](const std::string& report) { reports.push_back(report); };
  const Image salvaged = Unpacked(file, options);
  REQUIRE(reports.size() == 2);
  CHECK(reports[1] == "tile 2 (524x256 at 576,0): it copies from a tile that is damaged");
  CHECK(SampleAt(salvaged, 1000, 100, 0) == 127);
  constexpr Rectangle kBottom{0, 256, 1100, 44};
  CHECK((CutOut(salvaged, kBottom) == CutOut(image, kBottom)));

  options.on_damage = {};
  options.crop = kBottom;
  CHECK((Unpacked(file, options).pixels == CutOut(image, kBottom)));
  options.crop = Rectangle{1000, 0, 1, 1};
  CHECK_FALSE(Decompress(file, options).ok());
}

TEST_CASE("a file cannot make the decoder keep more than 64 MiB") {
  // A flat tile of 2 MiB, as one pixel that is copied across and then down.
  Image flat = Painted(1024, 256, {4, 65535}, [](int, int, int) { return 7; });
  const image::copies::Findings findings{{{1, 0, 1023, 1, 0, 0}, {0, 1, 1024, 255, 0, 0}}};
  image::copies::CopyEncoder encoder;
  encoder.Begin(WholeTile(flat), findings);
  image::CodedTile coded = encoder.Write(image::copies::Layout::kGrid,
                                         {Method::kStoredPixels, CutOut(flat, {0, 0, 1, 1})});
  image::copies::MarkAsKept({100, {0, 0, 1024, 256}}, coded);

  constexpr uint32_t kTiles = 34;
  MemoryOutput out;
  ContainerWriter writer(out);
  flat.info.height *= kTiles;
  RequireOk(writer.WriteHeader({flat.info, true, {}}));
  for (uint32_t i = 0; i < kTiles; ++i) RequireOk(writer.WriteSegment(coded.method, coded.payload));
  RequireOk(writer.Finish({}));
  DecodeOptions options;
  options.crop = Rectangle{0, 256 * 31, 1, 1};
  CHECK(SampleAt(Unpacked(out.bytes(), options), 0, 0, 3) == 7);
  options.crop->y += 256;
  CHECK(Decompress(out.bytes(), options)
            .status()
            .message()
            .ends_with("too many pixels are to be kept"));
}

}  // namespace
}  // namespace cosette::test
