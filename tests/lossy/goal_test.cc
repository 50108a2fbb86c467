#include "tests/lossy/images.h"
#include "tests/support/media_files.h"

namespace cosette::test {
namespace {

EncodeOptions ToPsnr(double psnr) {
  EncodeOptions options;
  options.psnr = psnr;
  return options;
}

EncodeOptions ToSize(uint64_t size) {
  EncodeOptions options;
  options.size = size;
  return options;
}

void CheckLandsOnPsnr(const Image& image, const EncodeOptions& options) {
  const double goal = options.psnr.value_or(0);
  const double psnr = Psnr(image, Decoded(Encoded(image, options)));
  CHECK(psnr >= goal);
  CHECK(psnr <= goal + 0.1);
}

TEST_CASE("both pipelines land on a PSNR and on a size") {
  const Image image = MakePicture(Picture::kPhoto, 120, 90, {4, 255}, 1);
  const size_t least = Encoded(image, AtQuality(1)).size();
  for (const std::string transform : {"", "dct"}) {
    for (const double psnr : {28.0, 36.5, 45.0}) {
      EncodeOptions options = ToPsnr(psnr);
      options.transform = transform;
      CheckLandsOnPsnr(image, options);
    }
    for (const size_t size : {least + 800, least + 3000}) {
      EncodeOptions options = ToSize(size);
      options.transform = transform;
      const size_t found = Encoded(image, options).size();
      CHECK(found <= size);
      CHECK(found >= size - size / 50);
    }
  }
}

TEST_CASE("16-bit samples reach a PSNR that 8 bits could not") {
  CheckLandsOnPsnr(MakePicture(Picture::kPhoto, 64, 64, {3, 65535}, 2), ToPsnr(80));
}

TEST_CASE("an unreachable goal is an error that names one that can be reached") {
  const Image image = MakePicture(Picture::kPhoto, 96, 64, {3, 255}, 3);
  const auto nearest = [&](const EncodeOptions& options) {
    const Status status = TryEncoding(image, options).status();
    RequireError(status, "the nearest possible is ");
    return std::stod(status.message().substr(status.message().rfind(" is ") + 4));
  };
  const auto size = static_cast<uint64_t>(nearest(ToSize(10)));
  CHECK(Encoded(image, ToSize(size)).size() <= size);

  EncodeOptions pruned = ToPsnr(60);
  pruned.keep = 2;
  const double psnr = nearest(pruned);
  pruned.psnr = psnr;
  CHECK(Psnr(image, Decoded(Encoded(image, pruned))) >= psnr);
}

TEST_CASE("a goal beyond the lossless file gives an exact copy and a warning") {
  const Image image = MakePicture(Picture::kPhoto, 64, 48, {3, 255}, 4);
  for (EncodeOptions options : {ToSize(1000000), ToPsnr(150)}) {
    Warnings warnings;
    options.warn = warnings.handler();
    CHECK(Decoded(Encoded(image, options)) == image);
    CHECK(warnings.Mention("does better than"));
  }
}

}  // namespace
}  // namespace cosette::test
