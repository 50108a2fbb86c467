#include "libcodec/methods/palette/encoder/encoder.h"

#include "libcodec/core/image/pixel_words.h"
#include "libcodec/core/image/tile_samples.h"
#include "libcodec/methods/palette/decoder.h"

namespace cosette::image::palette {
namespace {

Shade ShadeOf(uint64_t pixel, PixelFormat format, FileColours file_colours) {
  if (pixel < file_colours.size()) {
    const auto& entry = file_colours[pixel];
    return {entry[0], entry[1], entry[2], entry[3]};
  }
  const size_t bits = 8 * format.sample_bytes();
  const auto sample = [&](int channel) {
    return static_cast<int>(pixel >> bits * channel & ((1 << bits) - 1));
  };
  const int last = format.colour_channels() - 1;
  return {sample(0), sample(last / 2), sample(last), format.has_alpha() ? sample(last + 1) : 0};
}

}  // namespace

bool PaletteEncoder::Begin(const ConstTile& tile, size_t most) {
  constexpr int kHashBits = 13;
  most = std::min<size_t>(most, kLargestTilePalette);
  tile_ = tile;
  colours_.clear();
  // One more than the label, or 0 in a slot that is free.
  std::vector<uint16_t> slots(1 << kHashBits);
  std::vector<uint64_t> row(tile.width);
  labels_.resize(tile.pixel_count());
  for (int turn = 0; turn < tile.height; ++turn) {
    // In a scattered order, by a prime above any height, too many colours show the soonest.
    const size_t y = turn * 353 % tile.height;
    RowToWords(tile, static_cast<int>(y), row.data());
    uint16_t* label = &labels_[y * tile.width];
    for (const uint64_t colour : row) {
      size_t at = colour * 0x9E3779B97F4A7C15 >> (64 - kHashBits);
      while (slots[at] != 0 && colours_[slots[at] - 1] != colour) at = (at + 1) % (1 << kHashBits);
      if (slots[at] == 0) {
        if (colours_.size() == most) return false;
        colours_.push_back(colour);
        slots[at] = static_cast<uint16_t>(colours_.size());
      }
      *label++ = slots[at] - 1;
    }
  }
  return colours_.size() > 1;
}

void PaletteEncoder::Sort(FileColours file_colours) {
  std::vector<Shade> shades;
  shades.reserve(size());
  for (const uint64_t colour : colours_)
    shades.push_back(ShadeOf(colour, tile_.format, file_colours));
  order_ = ChooseOrder(labels_, tile_.width, shades, colours_);
}

ConstTile PaletteEncoder::Colours() {
  const Tile out = MakeTile(static_cast<int>(size()), 1, tile_.format, colour_storage_);
  std::vector<uint64_t> sorted(size());
  for (size_t i = 0; i < size(); ++i) sorted[i] = colours_[order_[i]];
  WordsToRow(sorted.data(), out, 0);
  return out;
}

ConstTile PaletteEncoder::Indices() {
  const Tile out = MakeTile(tile_.width, tile_.height, IndexFormat(size()), index_storage_);
  const Order ranks = Inverse(order_);
  WithSampleType(out.format, [&]<typename Index>(Index) {
    size_t i = 0;
    for (const uint16_t label : labels_)
      StoreSample(out.pixels, i++, static_cast<Index>(ranks[label]));
  });
  return out;
}

CodedTile PaletteEncoder::Write(const CodedTile& colours, const CodedTile& indices) const {
  CodedTile coded{Method::kPalette, {}};
  ByteWriter writer(coded.payload);
  writer.Varint(size());
  writer.Varint(colours.payload.size() + 1);
  AppendNested(colours, coded.payload);
  AppendNested(indices, coded.payload);
  return coded;
}

}  // namespace cosette::image::palette
