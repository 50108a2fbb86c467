#include "libcodec/core/image/tile_samples.h"
#include "libcodec/decode/any_tile.h"
#include "libcodec/encode/lossless_tile.h"
#include "tests/support/check.h"
#include "tests/support/pictures.h"

namespace cosette::image {
namespace {

using test::MakePicture;
using test::Picture;
using test::WholeTile;

CodedTile EncodeLossless(Image& image, int effort) {
  CodedTile coded;
  LosslessEncoder().Encode(WholeTile(image), effort, coded);
  return coded;
}

size_t SizeOf(Picture kind, PixelFormat format, int effort = 5) {
  Image image = MakePicture(kind, 160, 64, format, 1);
  return EncodeLossless(image, effort).payload.size();
}

Status DecodeTo(Image& image, const CodedTile& coded, AnyTileDecoder& decoder) {
  const Tile tile = WholeTile(image);
  return decoder.Decode(coded.method, coded.payload, {tile.width, tile.height}, tile).status();
}

void CheckDecodes(AnyTileDecoder& decoder, const CodedTile& coded, const Image& expected) {
  Image decoded = expected;
  std::ranges::fill(decoded.pixels, 0x5A);
  test::RequireOk(DecodeTo(decoded, coded, decoder));
  CHECK(decoded.pixels == expected.pixels);
}

TEST_CASE("lossless tiles of any size, depth and content come back, whatever was coded before") {
  LosslessEncoder encoder;
  AnyTileDecoder decoder({});
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    constexpr std::array kEdges = {1, 2, 3, 63, 64, 65, 127, 129, 133};
    const auto side = [&] {
      return random() % 2 == 0 ? kEdges[random() % kEdges.size()]
                               : 1 + static_cast<int>(random() % 90);
    };
    const int width = side();
    const int height = side();
    Image image = MakePicture(static_cast<Picture>(seed % test::kPictureKinds), width, height,
                              test::RandomFormat(random), seed);
    const int effort = 1 + static_cast<int>(seed % 9);
    CodedTile coded;
    encoder.Encode(WholeTile(image), effort, coded);
    CHECK(coded.payload.size() <= image.pixels.size());
    CheckDecodes(decoder, coded, image);
    if (effort <= 5) CHECK(EncodeLossless(image, effort).payload == coded.payload);
  }
}

TEST_CASE("more effort never gives a tile larger by over 0.3%") {
  for (const Picture kind : {Picture::kPhoto, Picture::kText, Picture::kSparse}) {
    size_t least = SizeOf(kind, {3, 255}, 1);
    for (int effort = 2; effort <= 9; ++effort) {
      const size_t size = SizeOf(kind, {3, 255}, effort);
      CHECK_MESSAGE(size <= least + least * 3 / 1000, "effort ", effort);
      least = std::min(least, size);
    }
    CHECK(least < SizeOf(kind, {3, 255}, 1));
  }
}

TEST_CASE("redundant channels and unused values cost next to nothing") {
  CHECK(SizeOf(Picture::kGrey, {4, 255}) < SizeOf(Picture::kGrey, {1, 255}) + 16);
  CHECK(SizeOf(Picture::kFlat, {4, 65535}) < 32);
  // 255 without three bits has 32 levels.
  CHECK(SizeOf(Picture::kCoarse, {3, 255}) < SizeOf(Picture::kPhoto, {3, 31}) * 11 / 10);
  CHECK(SizeOf(Picture::kSparse, {3, 65535}) < SizeOf(Picture::kPhoto, {3, 40}) * 11 / 10 + 300);
}

TEST_CASE("text costs next to nothing") {
  Image image = MakePicture(Picture::kText, 600, 200, {3, 255}, 0);
  const CodedTile coded = EncodeLossless(image, 5);
  CHECK(coded.payload.size() < image.pixels.size() / 200);
}

TEST_CASE("a photograph at the top does not keep the text below it from being cheap") {
  Image image = MakePicture(Picture::kText, 1000, 250, {3, 255}, 0);
  const Image photo = MakePicture(Picture::kPhoto, 1000, 30, {3, 255}, 0);
  std::ranges::copy(photo.pixels, image.pixels.begin());
  Image top = photo;
  CHECK(EncodeLossless(image, 2).payload.size() <
        EncodeLossless(top, 2).payload.size() * 5 / 4 + 4000);
}

TEST_CASE("palette indices cost about the same in any order") {
  Image ordered = MakePicture(Picture::kPhoto, 200, 100, {1, 63}, 0);
  Image shuffled = ordered;
  for (uint8_t& index : shuffled.pixels) index = static_cast<uint8_t>(index * 37 % 64);
  CodedTile coded;
  LosslessEncoder().Encode(WholeTile(shuffled), 1, coded, true);
  CHECK(coded.payload.size() < EncodeLossless(ordered, 1).payload.size() * 5 / 4);
  AnyTileDecoder decoder({});
  CheckDecodes(decoder, coded, shuffled);
}

TEST_CASE("a damaged lossless tile gives an error or samples in range, alike on every target") {
  std::mt19937 random(7);
  int errors = 0;
  for (int turn = 0; turn < 60; ++turn) {
    CAPTURE(turn);
    const Picture kind = turn % 3 == 0   ? Picture::kText
                         : turn % 3 == 1 ? Picture::kPhoto
                                         : Picture::kSparse;
    Image image = MakePicture(kind, 60, 40, test::RandomFormat(random), turn);
    CodedTile coded = EncodeLossless(image, 1 + turn % 9);
    coded.payload[random() % std::min<size_t>(coded.payload.size(), turn % 2 == 0 ? 40 : 9999)] ^=
        1 + random() % 255;
    std::vector<Bytes> outcomes;
    test::ForEachTarget([&] {
      AnyTileDecoder decoder({});
      const bool ok = DecodeTo(image, coded, decoder).ok();
      if (ok) test::RequireOk(CheckSamples(WholeTile(image)));
      outcomes.push_back(ok ? image.pixels : Bytes());
    });
    CHECK(std::ranges::count(outcomes, outcomes[0]) == std::ssize(outcomes));
    errors += outcomes[0].empty() ? 1 : 0;
  }
  CHECK(errors > 40);
}

}  // namespace
}  // namespace cosette::image
