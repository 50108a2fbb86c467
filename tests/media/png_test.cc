#include <png.h>
#include <zlib.h>

#include "libcodec/core/byte_order.h"
#include "libcodec/media/png/filters.h"
#include "libcodec/media/png/layout.h"
#include "libcodec/media/png/literal_deflate.h"
#include "libcodec/system/file.h"
#include "tests/support/check.h"
#include "tests/support/corpus.h"
#include "tests/support/files.h"
#include "tests/support/media_files.h"
#include "tests/support/pictures.h"

namespace cosette::test {
namespace {

// Every chunk, with each run of IDAT chunks as one.
std::vector<PngChunk> ChunksOf(ByteView file) {
  std::vector<PngChunk> chunks;
  for (ByteReader reader(file.subspan(8)); chunks.empty() || chunks.back().type != "IEND";) {
    const uint64_t size = ReadBigEndian(reader, 4);
    const std::string type(AsText(reader.Raw(4)));
    if (type != "IDAT" || chunks.back().type != type) chunks.push_back({type, {}});
    ByteWriter(chunks.back().data).Raw(reader.Raw(size));
    reader.Raw(4);
    REQUIRE(reader.ok());
  }
  return chunks;
}

Bytes FileWith(const std::vector<PngChunk>& chunks) {
  Bytes file = BytesOf(kPngSignature);
  for (const PngChunk& chunk : chunks) AppendPngChunk(chunk.type, chunk.data, file);
  return file;
}

// By libpng alone, a byte or two for each sample. An error aborts.
Bytes SamplesByLibpng(ByteView file) {
  MemoryInput in(file);
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr,
                                           [](png_structp, const char*) {});
  png_infop info = png_create_info_struct(png);
  png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  png_set_read_fn(png, &in, [](png_structp reader, uint8_t* data, size_t size) {
    static_cast<void>(static_cast<MemoryInput*>(png_get_io_ptr(reader))->Read({data, size}));
  });
  png_read_png(png, info, PNG_TRANSFORM_PACKING | PNG_TRANSFORM_SWAP_ENDIAN, nullptr);
  Bytes samples;
  for (uint32_t y = 0; y < png_get_image_height(png, info); ++y) {
    ByteWriter(samples).Raw({png_get_rows(png, info)[y], png_get_rowbytes(png, info)});
  }
  png_destroy_read_struct(&png, &info, nullptr);
  return samples;
}

// Only the deflated pixels may differ.
void CheckComesBack(const Bytes& file) {
  const Bytes back = RoundTrip(file);
  CHECK(SamplesByLibpng(back) == SamplesByLibpng(file));
  const auto without_pixels = [](std::vector<PngChunk> chunks) {
    std::ranges::find(chunks, "IDAT", &PngChunk::type)->data.clear();
    return chunks;
  };
  CHECK((without_pixels(ChunksOf(back)) == without_pixels(ChunksOf(file))));
}

std::vector<PngChunk> PlainChunks(PixelFormat format = {3, 255}) {
  return ChunksOf(FileOf(MakeImage(19, 7, format), OutputFormat::kPng));
}

TEST_CASE("PNG: every colour type and depth, interlaced or not") {
  const PixelFormat formats[] = {{1, 1},   {1, 3},     {1, 15},    {1, 255},   {2, 255},  {3, 255},
                                 {4, 255}, {1, 65535}, {2, 65535}, {3, 65535}, {4, 65535}};
  for (const PixelFormat format : formats) {
    for (const bool interlaced : {false, true}) {
      INFO(format.channels, " channels to ", format.max_value, ", interlaced ", interlaced);
      Image image = MakeImage(37, 21, format);
      image.info.metadata = {FileFormat::kPng, PngMetadata{interlaced, {}}.Serialize()};
      const Bytes file = FileOf(image, OutputFormat::kPng);
      CHECK(SamplesByLibpng(file) == image.pixels);
      CHECK((ImageIn(file) == image));
      CheckComesBack(file);
    }
  }
}

TEST_CASE("PNG: photographic, flat and noisy pieces make one valid stream") {
  Image image = MakeImage(512, 700, {3, 255});
  std::fill_n(image.pixels.begin() + 250000, 300000, 77);
  std::ranges::copy(RandomBytes(200000), image.pixels.begin() + 600000);
  const Bytes file = FileOf(image, OutputFormat::kPng);
  CHECK(SamplesByLibpng(file) == image.pixels);
  CHECK(ImageIn(file).pixels == image.pixels);
  CHECK(file.size() < image.pixels.size() * 3 / 5);
}

// By libpng, with zlib's level 6 and adaptive filters.
size_t SizeByLibpng(const Image& image) {
  size_t size = 0;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  png_set_write_fn(
      png, &size,
      [](png_structp writer, uint8_t*, size_t count) {
        *static_cast<size_t*>(png_get_io_ptr(writer)) += count;
      },
      [](png_structp) {});
  png_set_IHDR(png, info, image.info.width, image.info.height, 8, PNG_COLOR_TYPE_RGB, 0, 0, 0);
  png_set_filter(png, 0, PNG_ALL_FILTERS);
  png_set_compression_level(png, 6);
  png_write_info(png, info);
  for (size_t at = 0; at < image.pixels.size(); at += image.info.row_bytes())
    png_write_row(png, &image.pixels[at]);
  png_write_end(png, nullptr);
  png_destroy_write_struct(&png, &info);
  return size;
}

TEST_CASE("PNG: a restored file is as small as libpng's, and so nearly is a decoded screenshot") {
  for (const Picture kind : {Picture::kPhoto, Picture::kText, Picture::kSparse}) {
    INFO("kind ", static_cast<int>(kind));
    const Image image = MakePicture(kind, 800, 500, {3, 255}, 1);
    MemoryOutput out;
    RequireOk(WriteImage(image, {.warn = {}, .restoring = true}, out));
    CHECK(SamplesByLibpng(out.bytes()) == image.pixels);
    const size_t peer = SizeByLibpng(image);
    CHECK(100 * out.bytes().size() <= 103 * peer);
    if (kind == Picture::kText) CHECK(100 * FileOf(image, OutputFormat::kPng).size() <= 115 * peer);
  }
}

TEST_CASE("PNG: literal deflate limits its code lengths") {
  Bytes data;
  for (size_t symbol = 0; symbol < 20; ++symbol) data.insert(data.end(), 1 << symbol, symbol);
  ByteWriter(data).Raw(RandomBytes(999));
  Bytes stream = {0x78, 0x01};
  LiteralDeflate(data).AppendTo(stream);
  ByteWriter writer(stream);
  writer.Fixed(3, 2);
  WriteBigEndian(writer, adler32(1, data.data(), data.size()), 4);
  Bytes back(data.size());
  uLongf size = back.size();
  CHECK(uncompress(back.data(), &size, stream.data(), stream.size()) == Z_OK);
  CHECK(back == data);
}

TEST_CASE("PNG: the filters agree on every target") {
  constexpr size_t kSize = 24 * 31;
  for (const size_t pixel_bytes : {1, 2, 3, 4, 6, 8}) {
    Bytes above = RandomBytes(kSize + 2 * kRowPadding, 1);
    std::fill_n(above.begin(), kRowPadding, 0);
    const Bytes filtered = RandomBytes(kSize + kRowPadding, 2);
    const FilterRows rows = {&above[kRowPadding], kSize, pixel_bytes};
    std::optional<Bytes> expected;
    ForEachTarget([&] {
      Bytes results;
      Bytes row(above.size());
      for (uint8_t filter = 0; filter <= 4; ++filter) {
        UndoFilter(static_cast<PngFilter>(filter), filtered.data(), rows, &row[kRowPadding]);
        ByteWriter(results).Raw(ByteView(row).first(kRowPadding + kSize));
        Bytes again(filtered.size());
        ApplyFilter(static_cast<PngFilter>(filter), &row[kRowPadding], rows, again.data());
        CHECK(std::equal(again.begin(), again.begin() + kSize, filtered.begin()));
      }
      if (!expected) expected = results;
      CHECK(results == *expected);
    });
  }
}

TEST_CASE("PNG: Paeth rows are the same together as one by one, on every target") {
  constexpr size_t kSize = 24 * 7;
  constexpr size_t kPitch = kSize + 2 * kRowPadding;
  const Bytes filtered = RandomBytes(kPaethRows * kPitch, 2);
  for (const size_t pixel_bytes : {1, 2, 3, 4, 6, 8}) {
    ForEachTarget([&] {
      const Bytes above = RandomBytes(kPitch, 1);
      Bytes together(kPaethRows * kPitch);
      UndoPaethRows(filtered.data(), kPitch, {&above[kRowPadding], kSize, pixel_bytes},
                    &together[kRowPadding], kPitch);
      Bytes before = above;
      for (size_t k = 0; k < kPaethRows; ++k) {
        Bytes row(kPitch);
        UndoFilter(PngFilter::kPaeth, &filtered[k * kPitch],
                   {&before[kRowPadding], kSize, pixel_bytes}, &row[kRowPadding]);
        CHECK(std::equal(&row[kRowPadding], &row[kRowPadding + kSize],
                         &together[k * kPitch + kRowPadding]));
        before = row;
      }
    });
  }
}

TEST_CASE("PNG: colour under transparent pixels is kept, and lossy coding keeps alpha") {
  Image image = MakeImage(40, 40, {4, 255});
  for (size_t i = 3; i < image.pixels.size(); i += 8) image.pixels[i] = 0;
  const Bytes file = FileOf(image, OutputFormat::kPng);
  CheckComesBack(file);
  EncodeOptions lossy;
  lossy.quality = 30;
  const Image back = ImageIn(RoundTrip(file, lossy));
  for (size_t i = 3; i < image.pixels.size(); i += 4) REQUIRE(back.pixels[i] == image.pixels[i]);
}

TEST_CASE("PNG: Paeth rows are the same together as one by one, on every target") {
  constexpr size_t kSize = 24 * 7;
  constexpr size_t kPitch = kSize + 2 * kRowPadding;
  const Bytes filtered = RandomBytes(kPaethRows * kPitch, 2);
  for (const size_t pixel_bytes : {1, 2, 3, 4, 6, 8}) {
    ForEachTarget([&] {
      const Bytes above = RandomBytes(kPitch, 1);
      Bytes together(kPaethRows * kPitch);
      UndoPaethRows(filtered.data(), kPitch, {&above[kRowPadding], kSize, pixel_bytes},
                    &together[kRowPadding], kPitch);
      Bytes before = above;
      for (size_t k = 0; k < kPaethRows; ++k) {
        Bytes row(kPitch);
        UndoFilter(PngFilter::kPaeth, &filtered[k * kPitch],
                   {&before[kRowPadding], kSize, pixel_bytes}, &row[kRowPadding]);
        CHECK(std::equal(&row[kRowPadding], &row[kRowPadding + kSize],
                         &together[k * kPitch + kRowPadding]));
        before = row;
      }
    });
  }
}

TEST_CASE("PNG: colour under transparent pixels is cleared on request, and no other") {
  EncodeOptions options;
  options.clear_hidden = options.verify = true;
  Image image = {{3, 1, {2, 65535}, {}, {}}, {1, 2, 0, 0, 3, 4, 0, 1, 5, 6, 1, 0}, {}};
  CHECK(ImageIn(RoundTrip(FileOf(image, OutputFormat::kPng), options)).pixels ==
        Bytes{0, 0, 0, 0, 3, 4, 0, 1, 5, 6, 1, 0});
  image.info = {4, 1, {3, 255}, {}, {}};
  CHECK(ImageIn(RoundTrip(FileOf(image, OutputFormat::kPng), options)).pixels == image.pixels);
}

TEST_CASE("PNG: chunks come back in their places, faulty and huge ones too") {
  std::vector<PngChunk> chunks = PlainChunks({1, 255});
  for (const char* type : {"tEXt", "tIME", "prVt"}) {
    chunks.insert(chunks.end() - 1, {type, RandomBytes(7)});
  }
  for (const char* type : {"iCCP", "sRGB", "cHRM", "cICP", "sBIT", "pHYs", "eXIf", "prVT"}) {
    chunks.insert(chunks.begin() + 1, {type, RandomBytes(33)});
  }
  chunks.insert(chunks.begin() + 1, 1500, {"tEXt", BytesOf({"key\0value", 9})});
  chunks.insert(chunks.begin() + 1, {"huGe", Bytes(8'000'001, 'x')});
  Bytes file = FileWith(chunks);
  ByteWriter(file).Raw(BytesOf("after the end"));
  CheckComesBack(file);
  CHECK(AsText(RoundTrip(file)).ends_with("after the end"));
  RequireError(Parse(file, {{.metadata_bytes = 8'000'000}, {}}).status(), "--max-metadata");
}

TEST_CASE("PNG: --strip leaves only what the pixels need") {
  std::vector<PngChunk> chunks = PlainChunks();
  chunks.insert(chunks.begin() + 1, {{"gAMA", Bytes(4, 1)}, {"tRNS", {0, 1, 0, 2, 0, 3}}});
  chunks.insert(chunks.end() - 1, {"tEXt", BytesOf("a")});
  EncodeOptions options;
  options.strip = true;
  std::string types;
  for (const PngChunk& chunk : ChunksOf(RoundTrip(FileWith(chunks), options))) types += chunk.type;
  CHECK(types == "IHDRtRNSIDATIEND");
}

TEST_CASE("PNG: a palette keeps its order, and expands for lossy coding") {
  const Bytes icon = ValueOf(ReadFile(TestData("icon.png")));
  CheckComesBack(icon);
  std::vector<PngChunk> chunks = ChunksOf(icon);
  chunks.insert(chunks.end() - 2, {{"bKGD", {1}}, {"hIST", Bytes(8)}});
  CheckComesBack(FileWith(chunks));

  EncodeOptions lossy;
  lossy.quality = 90;
  const Image back = ImageIn(RoundTrip(FileWith(chunks), lossy));
  CHECK((back.info.format == PixelFormat{4, 255}));
  CHECK(back.pixels[3] == 0);
  const std::vector<PngChunk> expected = {{"bKGD", {0, 200, 0, 40, 0, 40}}};
  CHECK((LeadingPngMetadata(back.info).chunks == expected));
}

TEST_CASE("PNG: a row wider than libpng's default limit") {
  const Image image = MakeImage(1'000'001, 1, {1, 1});
  CHECK(ImageIn(FileOf(image, OutputFormat::kPng)).pixels == image.pixels);
}

TEST_CASE("PNG: what cannot come back is refused") {
  std::vector<PngChunk> chunks = PlainChunks();
  std::string cause;
  SUBCASE("animation") {
    chunks.insert(chunks.begin() + 1, {"acTL", Bytes(8)});
    cause = "animated PNG";
  }
  SUBCASE("an index outside the palette") {
    chunks = ChunksOf(ValueOf(ReadFile(TestData("icon.png"))));
    chunks[1].data.resize(9);
    cause = "not in the palette";
  }
  SUBCASE("a wrong zlib checksum") {
    ++chunks[1].data.back();
    cause = "damaged pixel data";
  }
  SUBCASE("a tiny file that claims a huge picture") {
    chunks[0].data[2] = chunks[0].data[6] = 200;
    cause = "truncated";
  }
  RequireError(EncodeBytes(FileWith(chunks)).status(), cause);
}

TEST_CASE("PNG: any truncation or damaged byte is an error") {
  std::vector<PngChunk> chunks = PlainChunks();
  chunks.insert(chunks.begin() + 1, {"tRNS", Bytes(6)});
  Bytes file = FileWith(chunks);
  for (size_t i = 0; i < file.size(); ++i) {
    INFO("byte ", i);
    CHECK(!Parse(ByteView(file).first(i)).ok());
    file[i] ^= 16;
    CHECK(!Parse(file).ok());
    file[i] ^= 16;
  }
}

TEST_CASE("PNG: the PngSuite" * NeedsCorpus({"pngsuite"})) {
  for (const std::string& path : CorpusFiles("pngsuite", ".png")) {
    INFO(path);
    const Bytes file = ValueOf(ReadFile(path));
    if (path[path.rfind('/') + 1] == 'x') {
      CHECK(!EncodeBytes(file).ok());
      continue;
    }
    Warnings warnings;
    CHECK(ImageIn(file, {{}, warnings.handler()}).pixels == SamplesByLibpng(file));
    CHECK(warnings.text() == "");
    CheckComesBack(file);
  }
}

}  // namespace
}  // namespace cosette::test
