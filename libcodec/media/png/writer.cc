#include "libcodec/media/png/pixels.h"
#include "libcodec/media/png/png.h"
#include "libcodec/media/samples.h"

namespace cosette {
namespace {

class PngWriter final : public ImageSink {
 public:
  explicit PngWriter(OutputStream& out) : out_(out) {}

  Status Begin(const ImageInfo& info) override {
    palette_size_ = info.palette.size();
    PngMetadata metadata = LeadingPngMetadata(info);
    if (metadata.chunks.empty()) metadata.chunks = PalettePlaceholders(info);
    const PngHeader header = PngHeader::Of(info, metadata.interlaced);
    Bytes bytes = header.Serialize();
    for (PngChunk& chunk : metadata.chunks) {
      if (chunk.data.empty() && (chunk.type == "PLTE" || chunk.type == "tRNS")) {
        chunk.data = PaletteChunkData(info, chunk.type);
      }
      AppendPngChunk(chunk.type, chunk.data, bytes);
    }
    pixels_ = TryQuickWriter(out_, header);
    if (!pixels_) pixels_ = MakeLibpngWriter(out_, header);
    return out_.Write(bytes);
  }

  Status WriteRows(ByteView rows) override {
    if (palette_size_ == 0 || LargestSample(rows, {1, 255}) < palette_size_) {
      return pixels_->WriteRows(rows);
    }
    // The filler of a salvaged tile need not be in the palette.
    Bytes valid(rows.begin(), rows.end());
    std::ranges::replace_if(
        valid, [&](uint8_t index) { return index >= palette_size_; }, 0);
    return pixels_->WriteRows(valid);
  }

  Status Finish(ByteView trailing_metadata) override {
    Bytes bytes;
    Bytes after_the_end;
    for (PngChunk& chunk : PngMetadata::Parse(trailing_metadata).chunks) {
      if (chunk.type == "IEND") {
        after_the_end = std::move(chunk.data);
      } else {
        AppendPngChunk(chunk.type, chunk.data, bytes);
      }
    }
    AppendPngChunk("IEND", {}, bytes);
    ByteWriter(bytes).Raw(after_the_end);
    return out_.Write(bytes);
  }

 private:
  OutputStream& out_;
  size_t palette_size_ = 0;
  std::unique_ptr<PngPixelWriter> pixels_;
};

}  // namespace

bool PngCanHold(const ImageInfo& info) {
  const int max_value = info.format.max_value;
  return max_value == 255 || max_value == 65535 ||
         (info.format.channels == 1 && (max_value == 1 || max_value == 3 || max_value == 15));
}

std::unique_ptr<ImageSink> MakePngWriter(OutputStream& out) {
  return std::make_unique<PngWriter>(out);
}

}  // namespace cosette
