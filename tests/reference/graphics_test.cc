// The pages on bilevel tiles, nested tiles and copies, against the library.
#include "tests/support/graphics.h"
#include "tests/reference/image_agreement.h"

namespace cosette::test {
namespace {

void RequireAgreementBy(reference::Method method, const Image& image) {
  INFO("method ", method, ", ", image.info.width, "x", image.info.height, "x",
       image.info.format.channels);
  const Bytes file = ValueOf(Compress(image));
  REQUIRE(reference::ReadFile(file).segments.back().tag == method);
  RequireSameImage(file);
}

TEST_CASE("bilevel tiles decode alike") {
  RequireAgreementBy(reference::kBilevel, Halftone(203, 90));
  // Blank groups, and no room for far pixels to be chosen.
  RequireAgreementBy(reference::kBilevel, Painted(61, 250, {1, 1}, [](int x, int y, int) {
                       return (x * x + y * y) % 4001 < 900 ? 0 : 1;
                     }));
}

TEST_CASE("palettes, differences and cutouts decode alike") {
  for (const PixelFormat format : {PixelFormat{3, 255}, {4, 1023}}) {
    RequireAgreementBy(reference::kPalette,
                       InFalseColours(MakePicture(Picture::kPhoto, 90, 60, {1, 63}, 1), format));
    RequireAgreementBy(reference::kPalette, InFalseColours(Halftone(100, 60), format));
    RequireAgreementBy(reference::kDifferences, ColourTable(24, format.max_value));
  }
  RequireAgreementBy(reference::kPalette,
                     InFalseColours(MakePicture(Picture::kPhoto, 150, 90, {1, 500}, 1), {3, 255}));
  RequireAgreementBy(reference::kCutout, DepthMap(120, 70, true));
}

TEST_CASE("copies decode alike, within a tile and from others") {
  for (const PixelFormat format : {PixelFormat{1, 255}, {3, 65535}}) {
    const Image texture = MakePicture(Picture::kNoise, 37, 21, format, 1);
    RequireAgreementBy(reference::kCopies, Tiled(texture, 1030, 30));
    RequireAgreementBy(reference::kCopies, Tiled(texture, 50, 530));
    // Only the top row and the right edge are new, which is a packed remainder.
    const Image line = MakePicture(Picture::kNoise, 400, 1, format, 1);
    RequireAgreementBy(reference::kCopies, Painted(200, 90, format, [&](int x, int y, int c) {
                         return SampleAt(line, x + 2 * y, 0, c);
                       }));
  }
  RequireAgreementBy(reference::kCopies, Lettering(1100, 300, {1, 1}));
}

}  // namespace
}  // namespace cosette::test
