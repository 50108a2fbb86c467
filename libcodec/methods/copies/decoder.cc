#include "libcodec/methods/copies/decoder.h"

#include "libcodec/core/entropy/binary_coder.h"
#include "libcodec/methods/copies/list_model.h"

namespace cosette::image {
namespace copies {
namespace {

bool IsValid(const Copy& copy, TileSize tile) {
  const bool reads_own_tile = copy.from_x < tile.width && copy.from_x + copy.width > 0 &&
                              copy.from_y < tile.height && copy.from_y + copy.height > 0;
  return copy.x >= 0 && copy.y >= 0 && copy.x + copy.width <= tile.width &&
         copy.y + copy.height <= tile.height && std::abs(copy.from_x) <= kFarthestSource &&
         std::abs(copy.from_y) <= kFarthestSource && (!reads_own_tile || copy.looks_back());
}

// Where the source runs on into the copy, it is a pattern to repeat.
void CopyForwards(const uint8_t* from, uint8_t* to, size_t size) {
  while (size > 0) {
    const size_t step = std::min<size_t>(size, to - from);
    std::memcpy(to, from, step);
    to += step;
    size -= step;
  }
}

class CopyDecoder final : public TileDecoder {
 public:
  explicit CopyDecoder(NestedDecoder& nested) : nested_(nested) {}

  Status Decode(ByteView payload, TileSize /*full_size*/, const Tile& tile) override {
    COSETTE_TRY(copied_.DecodeRemainder(payload, nested_, tile));
    bool alone = copied_.keeping().segments == 0;
    copied_.MakeCopies(tile, [&](int, int, std::span<uint8_t>) { alone = false; });
    return alone ? Status() : Corrupt("a nested tile refers to another tile");
  }

 private:
  NestedDecoder& nested_;
  CopiedTile copied_;
};

}  // namespace

bool IsKept(ByteView payload) { return ByteReader(payload).Varint() > 0; }

Status CopiedTile::ReadList(ByteReader& reader, TileSize tile) {
  copies_.clear();
  const uint64_t count = reader.Varint();
  if (count == 0) return {};
  entropy::BinaryDecoder coder(reader.Block());
  ListModel model(coder, tile);
  int room = kMostCover * tile.width * tile.height;
  if (count > static_cast<uint64_t>(tile.width) * tile.height / 4 + 1)
    return Corrupt("too many copies");
  while (copies_.size() < count) {
    const Copy copy = model.Code({}, 0);
    if (!IsValid(copy, tile)) return Corrupt("a copy is out of place");
    room -= copy.width * copy.height;
    if (room < 0) return Corrupt("the copies overlap too much");
    copies_.push_back(copy);
  }
  return coder.at_end() ? Status() : Corrupt("the list of copies does not end where it should");
}

Status CopiedTile::DecodeRemainder(ByteView payload, NestedDecoder& nested, const Tile& tile) {
  ByteReader reader(payload);
  keeping_ = {reader.Varint(), {}};
  if (keeping_.segments > 0) {
    const auto field = [&] {
      return static_cast<uint32_t>(std::min<uint64_t>(reader.Varint(), 1 << 16));
    };
    const Rectangle area = keeping_.area = {field(), field(), field(), field()};
    if (area.width == 0 || area.height == 0 || static_cast<int>(area.x + area.width) > tile.width ||
        static_cast<int>(area.y + area.height) > tile.height) {
      return Corrupt("the area to keep is not within the tile");
    }
  }
  COSETTE_TRY(ReadList(reader, {tile.width, tile.height}));
  coverage_.Reset(copies_, {tile.width, tile.height});
  if (coverage_.uncovered() == 0) {
    return reader.ok() && reader.remaining() == 0 ? Status()
                                                  : Corrupt("stray bytes follow the copies");
  }
  const auto layout = static_cast<Layout>(reader.Byte());
  if (layout > Layout::kPacked) return Corrupt("unknown layout of a remainder");
  const TileSize size = coverage_.RemainderSize(layout);
  if (layout == Layout::kGrid && size.width == tile.width && size.height == tile.height) {
    return nested.DecodeNested(reader.Rest(), tile);
  }
  const Tile remainder = MakeTile(size.width, size.height, tile.format, remainder_);
  COSETTE_TRY(nested.DecodeNested(reader.Rest(), remainder));
  const size_t pixel = tile.format.pixel_bytes();
  coverage_.ForEachGap(layout, [&](const Coverage::Gap& gap, size_t at) {
    std::memcpy(tile.row(gap.y) + gap.x * pixel, remainder.pixels + at * pixel, gap.length * pixel);
  });
  return {};
}

void CopiedTile::MakeCopies(const Tile& tile, const Outside& outside) const {
  const size_t pixel = tile.format.pixel_bytes();
  for (int y = 0; y < tile.height; ++y) {
    uint8_t* row = tile.row(y);
    for (const uint32_t index : coverage_.Crossing(y)) {
      const Copy& copy = copies_[index];
      const int from_y = copy.from_y + y - copy.y;
      // The part of the run whose source is in this tile.
      const bool level = from_y >= 0 && from_y < tile.height;
      const int begin = level ? std::clamp(-copy.from_x, 0, copy.width) : copy.width;
      const int end = std::clamp(tile.width - copy.from_x, begin, copy.width);
      uint8_t* to = row + copy.x * pixel;
      if (begin > 0) outside(copy.from_x, from_y, {to, begin * pixel});
      if (end > begin) {
        CopyForwards(tile.row(from_y) + (copy.from_x + begin) * pixel, to + begin * pixel,
                     (end - begin) * pixel);
      }
      if (end < copy.width)
        outside(copy.from_x + end, from_y, {to + end * pixel, (copy.width - end) * pixel});
    }
  }
}

}  // namespace copies

MadeTileDecoder MakeCopyDecoder(const TileContext& context) {
  return {std::make_unique<copies::CopyDecoder>(*context.nested)};
}

}  // namespace cosette::image
