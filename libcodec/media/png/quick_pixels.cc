// Reads the common kinds of PNG, several times faster than through libpng and zlib.
#include <libdeflate.h>

#include "libcodec/core/byte_order.h"
#include "libcodec/libraries/lazy.h"
#include "libcodec/media/png/filters.h"
#include "libcodec/media/png/pixels.h"
#include "libtransform/aligned_buffer.h"

namespace cosette {
namespace {

// libdeflate cannot stream, so the reader holds this much twice: deflated and not.
constexpr size_t kLargestWholeImage = size_t{48} << 20;

bool IsQuickKind(const PngHeader& header) { return !header.interlaced && header.depth >= 8; }

// The current rows and the one above them, padded as filters.h asks.
class RowWindow {
 public:
  explicit RowWindow(const PngHeader& header)
      : size_(header.row_bytes()),
        pixel_bytes_(header.format().pixel_bytes()),
        wide_(header.depth == 16),
        current_(kPaethRows * pitch()),
        above_(current_) {}

  size_t size() const { return size_; }
  size_t pitch() const { return size_ + 2 * kRowPadding; }
  uint8_t* current(size_t row) { return &current_[row * pitch() + kRowPadding]; }
  FilterRows context() const {
    return {&above_[last_ * pitch() + kRowPadding], size_, pixel_bytes_};
  }
  void Advance(size_t count) {
    std::swap(current_, above_);
    last_ = count - 1;
  }

  // Between PNG's byte order and ours.
  void CopyRow(const uint8_t* from, uint8_t* to) const {
    if (wide_) return SwapBytePairs({from, size_}, to);
    std::memcpy(to, from, size_);
  }

 private:
  size_t size_;
  size_t pixel_bytes_;
  bool wide_;
  Bytes current_;
  Bytes above_;
  size_t last_ = 0;
};

class QuickReader final : public PngPixelReader {
 public:
  explicit QuickReader(const PngHeader& header) : rows_(header) {}

  // Whether `deflated` is one whole zlib stream of exactly that many bytes.
  bool Inflate(ByteView deflated, size_t size) {
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)>
        inflater(COSETTE_LAZY(libdeflate_alloc_decompressor)(),
                 &COSETTE_LAZY(libdeflate_free_decompressor));
    uint8_t* const filtered = filtered_.Reset(size + kRowPadding);
    std::fill_n(filtered + size, kRowPadding, 0);
    next_ = filtered;
    size_t used = 0;
    return inflater &&
           COSETTE_LAZY(libdeflate_zlib_decompress_ex)(inflater.get(), deflated.data(),
                                                       deflated.size(), filtered, size, &used,
                                                       nullptr) == LIBDEFLATE_SUCCESS &&
           used == deflated.size();
  }

  Status ReadRows(std::span<uint8_t> rows) override {
    const size_t filtered_pitch = 1 + rows_.size();
    while (!rows.empty()) {
      const auto filter_of = [&](size_t row) {
        return static_cast<PngFilter>(next_[row * filtered_pitch]);
      };
      if (filter_of(0) > PngFilter::kPaeth) return Corrupt("damaged pixel data: unknown filter");
      size_t count = 0;
      while (count < kPaethRows && count * rows_.size() < rows.size() &&
             filter_of(count) == PngFilter::kPaeth)
        ++count;
      if (count == kPaethRows) {
        UndoPaethRows(next_ + 1, filtered_pitch, rows_.context(), rows_.current(0), rows_.pitch());
      } else {
        count = 1;
        UndoFilter(filter_of(0), next_ + 1, rows_.context(), rows_.current(0));
      }
      for (size_t row = 0; row < count; ++row)
        rows_.CopyRow(rows_.current(row), &rows[row * rows_.size()]);
      rows_.Advance(count);
      rows = rows.subspan(count * rows_.size());
      next_ += count * filtered_pitch;
    }
    return {};
  }

 private:
  RowWindow rows_;
  AlignedBuffer<uint8_t> filtered_;
  const uint8_t* next_ = nullptr;
};

// Appends the data of the IDAT chunks ahead and returns their size in the file; 0 if anything is
// amiss or they pass `limit`. Consumes nothing.
size_t PeekPixelChunks(BufferedInput& in, size_t limit, Bytes& deflated) {
  const Result<ByteView> ahead = in.Peek(limit);
  if (!ahead.ok()) return 0;
  deflated.reserve(ahead->size());
  MemoryInput memory(*ahead);
  for (BufferedInput chunks(memory);;) {
    const Result<PngChunkHead> head = PeekPngChunk(chunks);
    if (!head.ok()) return 0;
    if (head->type() != "IDAT") return chunks.position();
    const Result<ByteView> data = TakePngChunk(chunks, *head);
    if (!data.ok()) return 0;
    ByteWriter(deflated).Raw(*data);
  }
}

}  // namespace

std::unique_ptr<PngPixelReader> TryQuickReader(BufferedInput& in, const PngHeader& header) {
  const size_t size = (1 + header.row_bytes()) * header.height;
  if (!IsQuickKind(header) || size > kLargestWholeImage) return nullptr;
  // Room for stored blocks and the frames of small chunks.
  const size_t largest_deflated = size + size / 8 + 4096;
  Bytes deflated;
  const size_t chunk_bytes = PeekPixelChunks(in, largest_deflated, deflated);
  auto reader = std::make_unique<QuickReader>(header);
  if (chunk_bytes == 0 || !reader->Inflate(deflated, size)) return nullptr;
  in.Skip(chunk_bytes);
  return reader;
}

}  // namespace cosette
