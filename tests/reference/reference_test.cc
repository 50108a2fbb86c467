// The format documents are complete if a decoder written from them agrees with the library's.
#include <set>

#include "cosette/transform.h"
#include "tests/reference/image_agreement.h"
#include "tests/reference/transforms.h"
#include "tests/support/options.h"
#include "tests/support/pictures.h"
#include "tests/support/predicted_tiles.h"

namespace cosette::test {
namespace {

using Codings = std::set<std::string>;

constexpr std::array kCompiledTransforms = {"dct", "bindct-c", "bindct-l", "bindct-s", "intdct"};
constexpr std::array<PixelFormat, 6> kFormats = {
    {{1, 255}, {2, 1023}, {3, 255}, {3, 65535}, {4, 255}, {4, 100}}};

EncodeOptions InBlocks(const char* transform, std::optional<int> quality = {}, int keep = 8) {
  EncodeOptions options;
  options.transform = transform;
  options.quality = quality;
  options.keep = keep;
  return options;
}

std::string CodingOf(const reference::Record& segment, const reference::Header& header) {
  reference::Reader payload(segment.payload);
  switch (segment.tag) {
    case reference::kStored:
      return "stored";
    case reference::kSpatial: {
      const std::string predictor = std::array{"quick", "linear", "gated"}.at(payload.Byte());
      return predictor == "gated" && payload.Byte() > 0 ? "network" : predictor;
    }
    case reference::kIntegerTaps:
      return std::array{"quick taps", "linear taps"}.at(payload.Byte());
    case reference::kLearnedMixture:
      return "mixture";
    case reference::kMatches:
      return "matches";
    case reference::kBlocks: {
      const reference::BlockCoding coding(header);
      return std::string(coding.name.begin(), coding.name.end()) +
             (header.lossless ? " lossless" : " keep " + std::to_string(coding.keep));
    }
    default:
      return "graphics";
  }
}

// Too grainy for matches to win. Contrast wraps around into sharp edges, where the network wins.
Image GrainyPhoto(int width, int height, PixelFormat format, unsigned seed, int contrast = 1,
                  int smoothness = 8) {
  Image image = MakePicture(Picture::kPhoto, width, height, format, seed);
  const std::vector<int> photo = SamplesOf(image);
  const std::vector<int> noise =
      SamplesOf(MakePicture(Picture::kNoise, width, height, format, seed));
  for (size_t i = 0; i < photo.size(); ++i) {
    const auto sample = static_cast<uint16_t>(
        (contrast * photo[i] * 7 / 8 + noise[i] / smoothness) % (format.max_value + 1));
    if (format.sample_bytes() == 1) {
      image.pixels[i] = static_cast<uint8_t>(sample);
    } else {
      std::memcpy(&image.pixels[2 * i], &sample, 2);
    }
  }
  return image;
}

// Returns the ways in which the tiles were coded.
Codings RequireAgreement(const Image& image, const EncodeOptions& options) {
  const ImageInfo& info = image.info;
  INFO(info.width, "x", info.height, "x", info.format.channels, " up to ", info.format.max_value,
       ", effort ", options.effort, ", transform '", options.transform, "', keep ", options.keep);
  const Bytes bytes = ValueOf(Compress(image, options));
  RequireSameImage(bytes);

  const reference::File file = reference::ReadFile(bytes);
  Codings codings;
  for (const reference::Record& segment : file.segments) {
    codings.insert(CodingOf(segment, file.header));
  }
  return codings;
}

void RequireAgreementAs(const std::string& coding, const Image& image,
                        const EncodeOptions& options) {
  INFO(image.info.width, "x", image.info.height, "x", image.info.format.channels);
  const Codings codings = RequireAgreement(image, options);
  REQUIRE(*codings.begin() == coding);
  REQUIRE(codings.size() == 1);
}

TEST_CASE("every kind of picture decodes alike, whichever lossless method it gets") {
  std::mt19937 random(1);
  for (int kind = 0; kind < kPictureKinds; ++kind) {
    for (int effort = 1; effort <= 9; ++effort) {
      const int width = 1 + static_cast<int>(random() % 40);
      const int height = 1 + static_cast<int>(random() % 24);
      const PixelFormat format = RandomFormat(random);
      const Image image = MakePicture(static_cast<Picture>(kind), width, height, format, random());
      RequireAgreement(image, AtEffort(effort));
    }
  }
}

TEST_CASE("stored tiles decode alike") {
  for (const PixelFormat format : {PixelFormat{3, 255}, {2, 65535}}) {
    RequireAgreementAs("stored", MakePicture(Picture::kNoise, 5, 3, format, 1), AtEffort(5));
  }
}

TEST_CASE("the quick and linear predictors decode alike, past the wavefront's 64 rows") {
  for (const auto& [effort, predictor] : {std::pair{1, "quick"}, {3, "linear"}}) {
    const EncodeOptions options = AtEffort(effort);
    for (const PixelFormat format : kFormats) {
      RequireAgreementAs(predictor, GrainyPhoto(24, 70, format, effort), options);
    }
    // Channels that repeat green or have one level, and levels with gaps.
    for (const Picture kind : {Picture::kGrey, Picture::kCoarse}) {
      RequireAgreementAs(predictor, MakePicture(kind, 40, 30, {4, 65535}, effort), options);
    }
  }
}

// The encoder gives these only to tiles that can repay their weights.
TEST_CASE("the gated predictor and the network decode alike, in both ranges") {
  for (const PixelFormat format : {PixelFormat{4, 255}, {2, 65535}}) {
    RequireAgreementAs("gated", GrainyPhoto(135, 130, format, 7, 3), AtEffort(7));
    RequireAgreementAs("network", GrainyPhoto(130, 66, format, 9, 3), AtEffort(8));
  }
  // This one does not learn at every step.
  RequireSameImage(PredictedFile(GrainyPhoto(160, 160, {1, 255}, 8, 12, 32), Prediction::kNetwork));
}

TEST_CASE("integer taps and mixtures decode alike as the encoder fits them") {
  const Image photo = GrainyPhoto(260, 80, {3, 255}, 5);
  RequireAgreementAs("quick taps", photo, AtEffort(1));
  RequireAgreementAs("linear taps", photo, AtEffort(5));
  RequireAgreementAs("mixture", GrainyPhoto(130, 66, {2, 65535}, 9, 3), AtEffort(9));
}

TEST_CASE("matches decode alike") {
  for (const PixelFormat format : kFormats) {
    // Blank enough for the quickest effort to choose them.
    Image page = MakePicture(Picture::kText, 200, 90, format, 1);
    page.info.height = 256;
    page.pixels.resize(page.info.row_bytes() * page.info.height);
    RequireAgreementAs("matches", page, AtEffort(1));
  }
}

TEST_CASE("lossless and lifted blocks decode alike") {
  for (const char* transform : kCompiledTransforms) {
    const std::string coding = transform + std::string(" lossless");
    for (const PixelFormat format : kFormats) {
      RequireAgreementAs(coding, MakePicture(Picture::kPhoto, 35, 27, format, 2),
                         InBlocks(transform));
    }
    // Beyond 128 rows, two lanes share a carry.
    RequireAgreementAs(coding, MakePicture(Picture::kExtremes, 20, 150, {3, 65535}, 3),
                       InBlocks(transform));
  }
}

TEST_CASE("lossy blocks decode alike at every keep") {
  std::mt19937 random(4);
  for (const char* transform : kCompiledTransforms) {
    for (int keep = 1; keep <= 8; ++keep) {
      const std::string coding = transform + (" keep " + std::to_string(keep));
      const Image photo = MakePicture(Picture::kPhoto, 35, 27, RandomFormat(random), random());
      RequireAgreementAs(coding, photo, InBlocks(transform, 20 + 10 * keep, keep));
      // Only deep samples show a float that is off in its last place.
      const Image noise = MakePicture(Picture::kNoise, 32, 32, {3, 65535}, random());
      RequireAgreementAs(coding, noise, InBlocks(transform, 95, keep));
    }
  }
}

TEST_CASE("blocks of every transform in the catalogue decode alike") {
  const Image deep = MakePicture(Picture::kNoise, 16, 9, {1, 65535}, 1);
  const Image shallow = MakePicture(Picture::kNoise, 16, 9, {1, 255}, 1);
  int keep = 0;
  int lossless_count = 0;
  for (const std::string_view view : transform::TransformNames()) {
    const std::string name(view);
    if (!transform::BlockTransform::Create(name, 8, transform::Use::kLossy).ok()) continue;
    RequireAgreement(deep, InBlocks(name.c_str(), 95));
    RequireAgreement(deep, InBlocks(name.c_str(), 95, 1 + keep++ % 7));
    if (!transform::BlockTransform::Create(name, 8, transform::Use::kLossless, 9).ok()) continue;
    RequireAgreement(shallow, InBlocks(name.c_str()));
    ++lossless_count;
  }
  CHECK(lossless_count > 30);
}

TEST_CASE("strips and tiles are cut alike") {
  const Image image = GrainyPhoto(1030, 260, {1, 255}, 5);
  CHECK(reference::ReadFile(ValueOf(Compress(image, AtEffort(1)))).segments.size() == 4);
  RequireAgreement(image, AtEffort(1));
  RequireAgreement(MakePicture(Picture::kPhoto, 9, 270, {4, 1023}, 6), InBlocks("dct"));
}

TEST_CASE("a palette and metadata are passed over") {
  Image image = MakePicture(Picture::kText, 30, 20, {1, 3}, 7);
  image.info.palette = {{1, 2, 3, 0}, {4, 5, 6, 255}, {7, 8, 9, 255}, {10, 11, 12, 255}};
  image.info.metadata.leading = {1, 2, 3};
  image.trailing_metadata = {4, 5};
  CHECK(reference::ReadFile(ValueOf(Compress(image))).header.has_metadata);
  RequireAgreement(image, {});
}

TEST_CASE("the reference decoder checks the checksums and the sample hash") {
  Bytes bytes = ValueOf(Compress(MakePicture(Picture::kPhoto, 8, 8, {3, 255}, 8)));
  for (uint8_t& byte : bytes) {
    byte ^= 1;
    CHECK_THROWS_AS(reference::ReadFile(bytes), reference::Invalid);
    byte ^= 1;
  }
  reference::File file = reference::ReadFile(bytes);
  file.sample_hash ^= 1;
  CHECK_THROWS_WITH(reference::DecodeImage(file), "the sample hash is wrong");
}

}  // namespace
}  // namespace cosette::test
