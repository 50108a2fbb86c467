#include "libcodec/methods/matches/encoder/encoder.h"

#include "libcodec/core/entropy/binary_coder.h"
#include "libcodec/core/image/pixel_words.h"
#include "libcodec/methods/matches/pixel_model.h"

namespace cosette::image::matches {
namespace {

// Content is judged from a sample of the rows.
constexpr int kRowsApart = 13;

// Compares the bytes so far with a rival's, taking those to be spread as the tile's changes are.
class Race {
 public:
  Race(const ConstTile& tile, size_t rival) : rival_(rival) {
    uint32_t changes = 1;
    for (int y = 0; rival != 0 && y < tile.height; ++y) {
      const uint8_t* row = tile.row(y);
      const uint8_t* above = tile.row(std::max(y - 1, 0));
      uint16_t count = 0;
      for (size_t i = 0, size = tile.row_bytes(); i < size; ++i)
        count += row[i] != above[i] ? 1 : 0;
      changes_.push_back(changes += count);
    }
  }

  // Literals are what takes the time. The model is allowed more while it has seen few.
  bool IsLost(int y, size_t bytes, size_t literals) const {
    constexpr size_t kFirstLiterals = 1500;
    if (rival_ == 0 || literals < kFirstLiterals) return rival_ != 0 && bytes > rival_;
    const double allowance = 0.9 + 0.4 * kFirstLiterals / static_cast<double>(literals);
    return static_cast<double>(bytes) * changes_.back() >
           allowance * static_cast<double>(rival_) * changes_[y];
  }

 private:
  size_t rival_;
  // The bytes that differ from those above them, up to the end of each row.
  std::vector<uint32_t> changes_;
};

template <typename Word>
bool EncodeWords(const ConstTile& tile, size_t rival, PixelTables<Word>& tables, Bytes& payload) {
  const size_t size = tile.format.pixel_bytes();
  payload.assign(tile.pixels, tile.pixels + size);
  entropy::BinaryEncoder coder(payload);
  PixelModel model(coder, tables, tile.width, tile.height, tile.format,
                   LoadPixel<Word>(tile.pixels, size));
  const Race race(tile, rival);
  for (int y = 0; y < tile.height; ++y) {
    RowToWords(tile, y, model.row(y));
    model.CodeRow(y);
    if (race.IsLost(y, coder.size(), model.literal_count())) return false;
  }
  coder.Finish();
  return true;
}

}  // namespace

bool MostlyFlat(const ConstTile& tile, size_t one_change_in) {
  constexpr size_t kPiece = 8;
  const size_t pieces = tile.row_bytes() / kPiece;
  const size_t most_changes = CeilDiv(tile.height - 1, kRowsApart) * pieces / one_change_in;
  size_t changes = 0;
  for (int y = 1; y < tile.height && changes < most_changes; y += kRowsApart) {
    for (size_t at = 0; at < pieces * kPiece; at += kPiece) {
      changes += std::memcmp(tile.row(y) + at, tile.row(y - 1) + at, kPiece) != 0 ? 1 : 0;
    }
  }
  return changes < most_changes;
}

struct MatchEncoder::Memory {
  PixelTables<uint32_t> narrow;
  PixelTables<uint64_t> wide;
};

MatchEncoder::MatchEncoder() : memory_(std::make_unique<Memory>()) {}
MatchEncoder::~MatchEncoder() = default;

bool MatchEncoder::Encode(const ConstTile& tile, size_t rival, Bytes& payload) {
  return tile.format.pixel_bytes() <= 4 ? EncodeWords(tile, rival, memory_->narrow, payload)
                                        : EncodeWords(tile, rival, memory_->wide, payload);
}

}  // namespace cosette::image::matches
