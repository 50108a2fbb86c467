// Files that released versions wrote. Each must decode to the same bits for ever, on every CPU.
#include "tests/support/golden.h"
#include "libcodec/codec.h"

#include <set>

#include "cosette/codec.h"
#include "libcodec/system/folder.h"
#include "tests/support/check.h"
#include "tests/support/files.h"
#include "tests/support/media_files.h"

namespace cosette::test {
namespace {

std::string SampleTypeOf(const MediaInfo& media) {
  if (const auto* image = std::get_if<ImageInfo>(&media)) {
    return image->format.sample_bytes() == 1 ? "8-bit" : "16-bit";
  }
  return std::array{"integer", "float", "double"}.at(
      static_cast<size_t>(std::get<AudioInfo>(media).type));
}

TEST_CASE("every golden file decodes to its hashes on every target") {
  const std::vector<GoldenFile> files = GoldenFiles();
  // The list itself is the other one.
  REQUIRE(files.size() + 1 == FindFiles({TestData("golden")}).size());
  ForEachTarget([&] {
    for (const GoldenFile& file : files) {
      INFO(file.name);
      DecodeOptions options;
      options.threads = 3;
      options.convert = true;
      const GoldenHashes hashes = GoldenHashes::Of(ValueOf(Decompress(file.bytes, options)));
      CHECK(hashes.samples == file.hashes.samples);
      CHECK(hashes.description == file.hashes.description);
      if (file.name.starts_with("jpeg-")) RequireOk(RestoreBytes(file.bytes).status());
    }
  });
}

TEST_CASE("golden metadata still means the same to its format's writer") {
  for (const GoldenFile& file : GoldenFiles()) {
    if (!file.name.starts_with("from-")) continue;
    INFO(file.name);
    const GoldenHashes hashes = GoldenHashes::Of(ValueOf(Parse(ValueOf(DecodeBytes(file.bytes)))));
    CHECK(hashes.samples == file.hashes.samples);
    CHECK(hashes.description == file.hashes.description);
  }
}

TEST_CASE("there is a golden file for each method and sample type") {
  std::set<std::pair<Method, std::string>> covered;
  for (const GoldenFile& file : GoldenFiles()) {
    MemoryInput in(file.bytes);
    CosReader reader(in);
    RequireOk(reader.ReadHeader());
    const Contents contents = ValueOf(ListContents(reader));
    for (const auto& use : contents.methods)
      covered.emplace(use.first, SampleTypeOf(contents.media));
  }
  using Types = std::vector<std::string>;
  for (int id = 0; id < 256; ++id) {
    const auto method = static_cast<Method>(id);
    if (MethodName(method).empty()) continue;
    const Types types = method == Method::kCompandedBytes  ? Types{"integer"}
                        : method == Method::kBilevel       ? Types{"8-bit"}
                        : method == Method::kCutout        ? Types{"16-bit"}
                        : method >= Method::kPackedBytes   ? Types{"8-bit"}
                        : method >= Method::kStoredSamples ? Types{"integer", "float", "double"}
                                                           : Types{"8-bit", "16-bit"};
    for (const auto& type : types) {
      CHECK_MESSAGE(covered.contains({method, type}), "method ", id, ", ", type);
    }
  }
}

}  // namespace
}  // namespace cosette::test
