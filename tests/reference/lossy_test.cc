// Method 16: the reference and the library agree on what the encoder writes, and on any other
// bytes.
#include <xxhash.h>

#include "tests/reference/image_agreement.h"
#include "tests/support/options.h"
#include "tests/support/pictures.h"

namespace reference::lossy {
namespace {

using cosette::Bytes;
using cosette::EncodeOptions;
using cosette::Image;
using cosette::PixelFormat;
using cosette::Tune;
using cosette::test::AtQuality;
using cosette::test::MakePicture;
using cosette::test::Picture;
using cosette::test::RequireSameImage;
using cosette::test::ValueOf;
using Methods = std::vector<int>;

// Only deep samples show a float that is off in its last place.
constexpr PixelFormat kDeepColour{3, 65535};
constexpr int kUnitStep = 11 << 11;
constexpr int kLargestStep = 23 << 11;

void Paste(const Image& patch, int left, int top, Image& image) {
  for (size_t y = 0; y < patch.info.height; ++y) {
    std::copy_n(
        &patch.pixels[y * patch.info.row_bytes()], patch.info.row_bytes(),
        &image.pixels[(top + y) * image.info.row_bytes() + left * image.info.format.pixel_bytes()]);
  }
}

// A photograph with patches of noise and of text, so that blocks and steps vary.
Image Collage(int width, int height, PixelFormat format, unsigned seed) {
  Image image = MakePicture(Picture::kPhoto, width, height, format, seed);
  Paste(MakePicture(Picture::kNoise, width / 4, height / 4, format, seed), 0, height / 2, image);
  Paste(MakePicture(Picture::kText, width / 3, height / 3, format, seed), width / 2, 0, image);
  return image;
}

// Returns the method of each tile.
Methods RequireAgreementOn(const Image& image, const EncodeOptions& options) {
  const cosette::ImageInfo& info = image.info;
  INFO(info.width, "x", info.height, "x", info.format.channels, " up to ", info.format.max_value,
       ", effort ", options.effort, ", quality ", options.quality.value_or(0));
  const Bytes bytes = ValueOf(cosette::Compress(image, options));
  RequireSameImage(bytes);
  Methods methods;
  for (const Record& segment : ReadFile(bytes).segments) methods.push_back(segment.tag);
  return methods;
}

void PutUnsigned(uint64_t value, int bytes, Bytes& out) {
  for (int i = 0; i < bytes; ++i) out.push_back((value >> 8 * i) & 255);
}

void PutVarint(uint64_t value, Bytes& out) {
  for (; value > 127; value >>= 7) out.push_back((value & 127) | 128);
  out.push_back(value);
}

void PutBytes(const Bytes& bytes, Bytes& out) {
  for (const uint8_t byte : bytes) out.push_back(byte);
}

void PutBlock(const Bytes& bytes, Bytes& out) {
  PutVarint(bytes.size(), out);
  PutBytes(bytes, out);
}

uint32_t PutChecksum(int bytes, uint32_t seed, Bytes& out) {
  const auto checksum = static_cast<uint32_t>(XXH3_64bits_withSeed(out.data(), out.size(), seed));
  PutUnsigned(checksum, bytes, out);
  return checksum;
}

// A file of method 16 with any payloads, under valid checksums.
struct MadeFile {
  Bytes Sealed() const {
    Bytes fields = {static_cast<uint8_t>(lossless ? 2 : 0), 0};
    for (const int field : {width, height, format.channels, int{format.max_value}, 0}) {
      PutVarint(field, fields);
    }
    PutBytes(coding, fields);
    Bytes file = {0x89, 'C', 'O', 'S', 1};
    PutBlock(fields, file);
    const uint32_t seed = PutChecksum(4, 0, file);
    for (size_t index = 0; index <= tiles.size(); ++index) {
      const bool trailer = index == tiles.size();
      const Bytes payload = trailer ? Bytes(lossless ? 9 : 1) : tiles[index];
      Bytes record = {static_cast<uint8_t>(trailer ? 0 : kPredictedBlocks)};
      PutVarint(index, record);
      PutVarint(payload.size(), record);
      PutChecksum(2, seed, record);
      PutBytes(payload, record);
      PutChecksum(4, seed, record);
      PutBytes(record, file);
    }
    return file;
  }

  int width;
  int height;
  PixelFormat format;
  std::vector<Bytes> tiles;
  bool lossless = false;
  Bytes coding = {};
};

Bytes Payload(int flags, int step, int slopes, const Bytes& raw_bits, const Bytes& symbols) {
  Bytes payload = {static_cast<uint8_t>(flags)};
  PutUnsigned(step, 2, payload);
  if ((flags & 4) != 0) PutUnsigned(slopes, 2, payload);
  PutBlock(raw_bits, payload);
  PutBytes(symbols, payload);
  return payload;
}

Bytes RandomBytes(size_t count, std::mt19937& random) {
  Bytes bytes(count);
  for (uint8_t& byte : bytes) byte = random() & 255;
  return bytes;
}

// Random symbols follow the trained model, so they make a picture of sorts. Leading bytes of 255
// give a run of 3s: the smallest blocks, the highest counts and the longest escapes.
Bytes RandomPayload(int flags, size_t bytes, size_t leading_255s, std::mt19937& random) {
  const int step = kUnitStep + static_cast<int>(random() % 6000);
  const int slopes = static_cast<int>(random() & 0x1F1F);
  const Bytes raw_bits = RandomBytes(bytes, random);
  Bytes symbols(leading_255s, 255);
  PutBytes(RandomBytes(bytes, random), symbols);
  return Payload(flags, step, slopes, raw_bits, symbols);
}

void CheckBothRefuse(const MadeFile& file) {
  const Bytes bytes = file.Sealed();
  const File records = ReadFile(bytes);
  CHECK_THROWS_AS(DecodeImage(records), Invalid);
  CHECK_FALSE(cosette::Decompress(bytes).status().ok());
}

TEST_CASE("predicted blocks decode alike at every effort and tune") {
  for (int effort = 1; effort <= 9; ++effort) {
    for (const Tune tune : {Tune::kPerceptual, Tune::kPsnr}) {
      for (const int quality : {10, 90}) {
        const Image image = Collage(70 + effort, 76 - effort, kDeepColour, effort);
        CHECK(RequireAgreementOn(image, AtQuality(quality, effort, tune)) ==
              Methods{kPredictedBlocks});
      }
    }
  }
}

TEST_CASE("predicted blocks decode alike in every pixel format") {
  for (int channels = 1; channels <= 4; ++channels) {
    for (const uint16_t max_value : {31, 100, 255, 256, 1023, 65535}) {
      const Image image = MakePicture(Picture::kPhoto, 45, 38, {channels, max_value}, channels);
      CHECK(RequireAgreementOn(image, AtQuality(30, 3 + channels)) == Methods{kPredictedBlocks});
    }
  }
}

TEST_CASE("tiny lossy images decode alike, whichever method they get") {
  for (const int width : {1, 2, 5, 65}) {
    for (const int height : {1, 3, 4, 65}) {
      for (const int quality : {1, 100}) {
        RequireAgreementOn(Collage(width, height, kDeepColour, 1), AtQuality(quality, 7));
      }
    }
  }
}

TEST_CASE("keep leaves predicted blocks for plain ones") {
  EncodeOptions options = AtQuality(50, 5);
  options.keep = 4;
  CHECK(RequireAgreementOn(Collage(40, 30, {3, 255}, 2), options) == Methods{kBlocks});
}

TEST_CASE("borders are smoothed alike, but not those of a lossless tile") {
  constexpr PixelFormat kGrey{1, 255};
  Image image = MakePicture(Picture::kPhoto, 1030, 300, kGrey, 3);
  CHECK(RequireAgreementOn(image, AtQuality(20, 2)) == Methods(4, kPredictedBlocks));
  Paste(MakePicture(Picture::kText, 576, 256, kGrey, 3), 0, 0, image);
  CHECK(RequireAgreementOn(image, AtQuality(60, 3)) ==
        Methods{reference::kCopies, kPredictedBlocks, kPredictedBlocks, kPredictedBlocks});
  // Alpha is left alone.
  CHECK(RequireAgreementOn(MakePicture(Picture::kPhoto, 40, 530, {4, 1023}, 4), AtQuality(20, 3)) ==
        Methods(3, kPredictedBlocks));
}

TEST_CASE("borders are smoothed alike between unequal steps and beside thin tiles") {
  std::mt19937 random(5);
  const auto require_same = [&](int width, int height, PixelFormat format, int tiles) {
    INFO(width, "x", height);
    MadeFile file{width, height, format, {}};
    for (int i = 0; i < tiles; ++i) file.tiles.push_back(RandomPayload(0, 4000, 0, random));
    RequireSameImage(file.Sealed());
  };
  require_same(1025, 264, {1, 65535}, 4);
  for (const int last : {7, 8}) {
    require_same(30, 256 + last, kDeepColour, 2);
    require_same(15 * 1024 + last, 2, kDeepColour, 16);
  }
}

TEST_CASE("any bytes decode alike as symbols, under all flags") {
  std::mt19937 random(6);
  for (int i = 0; i < 240; ++i) {
    INFO("payload ", i);
    const int width = i == 0 ? 1 : 1 + static_cast<int>(random() % 100);
    const int height = i == 0 ? 1 : 1 + static_cast<int>(random() % 100);
    const size_t bytes = i % 7 == 6 ? random() % 12 : 2000;
    const size_t leading_255s = i % 5 == 4 ? random() % 300 : 0;
    const PixelFormat format = i % 11 == 10 ? PixelFormat{1, 1000} : kDeepColour;
    const Bytes payload = RandomPayload(i % 24, bytes, leading_255s, random);
    RequireSameImage(MadeFile{width, height, format, {payload}}.Sealed());
  }
}

TEST_CASE("a side of 4 is not halved") {
  // Too rare for random bytes: a 4x16 block whose Split is 3, and its two parts, whose Split is 1.
  const Bytes symbols = {0xFD, 0xBD, 0x8C, 0xF2, 0x1D, 0xB3, 0x58, 0xDE,
                         0xC1, 0xF5, 0xF5, 0xE3, 0xAB, 0xB8, 0x85, 0x90};
  const Bytes payload = Payload(0, kUnitStep, 0, Bytes(4, 0x5A), symbols);
  RequireSameImage(MadeFile{4, 16, {1, 65535}, {payload}}.Sealed());
}

TEST_CASE("a leaf with a count has levels, even if they are zero") {
  // Two 4x4 leaves. The first has a count of 1 and a Last of 0, and still reads its transform.
  const Bytes symbols = {0xFF, 0xFB, 0x5B, 0x31, 0x77, 0x63, 0xBA, 0x60, 0x87, 0x7E, 0xDB, 0x6F};
  const Bytes payload = Payload(0, kUnitStep, 0, Bytes(4, 0x5A), symbols);
  RequireSameImage(MadeFile{8, 4, {1, 65535}, {payload}}.Sealed());
}

TEST_CASE("a sine basis is exactly zero at multiples of pi") {
  // Sines along rows, and the largest level at u = 1 alone. Its third column must stay mid-grey.
  const Bytes symbols = {0xFF, 0xFB, 0x77, 0x9C, 0xB4, 0x7B, 0x2E, 0xF5, 0xF8, 0x99, 0x21, 0x11};
  const Bytes payload = Payload(4, kLargestStep, 255, Bytes(4, 255), symbols);
  const Bytes file = MadeFile{4, 4, {1, 65535}, {payload}}.Sealed();
  RequireSameImage(file);
  Raster image = DecodeImage(ReadFile(file));
  CHECK(image.At(1, 0, 0) == 0);
  CHECK(image.At(2, 0, 0) == 32768);
}

TEST_CASE("a range of exactly 2^32 is not widened") {
  // Too rare for random bytes: after some symbols, one with a chance of a power of two leaves it
  // so.
  const Bytes symbols = {0xC9, 0x86, 0x0E, 0xDF, 0xF2, 0x2F, 0x22, 0xD8, 0x4F, 0x78,
                         0x35, 0x18, 0x8C, 0x40, 0x8B, 0x87, 0x7E, 0x8C, 0x3D, 0x5F,
                         0x50, 0xAB, 0xD2, 0x43, 0x5A, 0x5A, 0x5A, 0x5A};
  const Bytes payload = Payload(0, kUnitStep, 0, {}, symbols);
  RequireSameImage(MadeFile{16, 16, kDeepColour, {payload}}.Sealed());
}

TEST_CASE("both decoders refuse the same lossy tiles") {
  const Bytes valid = Payload(4, kLargestStep, 0, {1}, {});
  RequireSameImage(MadeFile{2, 2, kDeepColour, {valid}}.Sealed());
  for (auto end = valid.begin(); end != valid.end(); ++end) {
    CheckBothRefuse({2, 2, kDeepColour, {Bytes(valid.begin(), end)}});
  }
  for (const int flags : {24, 32, 64, 128}) {
    CheckBothRefuse({2, 2, kDeepColour, {Payload(flags, kUnitStep, 0, {}, {})}});
  }
  CheckBothRefuse({2, 2, kDeepColour, {Payload(0, kLargestStep + 1, 0, {}, {})}});
  CheckBothRefuse({2, 2, kDeepColour, {valid}, true});
  CheckBothRefuse({2, 2, kDeepColour, {valid}, false, {8, 3, 'd', 'c', 't'}});

  const auto with_alpha = [&](uint8_t method, const Bytes& alpha) {
    Bytes payload = {method};
    PutBlock(alpha, payload);
    PutBytes(valid, payload);
    return MadeFile{2, 2, {2, 255}, {payload}};
  };
  RequireSameImage(with_alpha(kStored, {1, 2, 3, 4}).Sealed());
  CheckBothRefuse(with_alpha(kStored, {1, 2, 3}));
  CheckBothRefuse(with_alpha(kPredictedBlocks, valid));
}

}  // namespace
}  // namespace reference::lossy
