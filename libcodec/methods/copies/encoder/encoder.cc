#include "libcodec/methods/copies/encoder/encoder.h"

#include <map>

#include "libcodec/core/entropy/binary_coder.h"
#include "libcodec/core/image/tile_samples.h"
#include "libcodec/methods/copies/list_model.h"

namespace cosette::image::copies {
namespace {

// Puts the copies in lines, as text is read.
void SortIntoLines(Copies& copies) {
  struct Line {
    int top, bottom;
    Copies members;
  };
  std::vector<Line> lines;
  std::ranges::stable_sort(copies, {},
                           [](const Copy& copy) { return std::pair(copy.x, -copy.height); });
  for (const Copy& copy : copies) {
    const int bottom = copy.y + copy.height;
    Line* best = nullptr;
    int most = 0;
    for (Line& line : lines) {
      // A dot may lie a little above all that came before it.
      const int height = line.bottom - line.top;
      const int shared = std::min(line.bottom, bottom) - std::max(line.top - height / 2, copy.y);
      const int fit = 2 * shared < copy.height || copy.height > 4 * height
                          ? 0
                          : 1 + 256 + std::min(line.bottom, bottom) - std::max(line.top, copy.y);
      if (fit > most) {
        most = fit;
        best = &line;
      }
    }
    if (best == nullptr) best = &lines.emplace_back(Line{copy.y, bottom, {}});
    if (copy.height > best->bottom - best->top) {
      best->top = copy.y;
      best->bottom = bottom;
    }
    best->members.push_back(copy);
  }
  std::ranges::stable_sort(lines, {}, &Line::top);
  copies.clear();
  for (const Line& line : lines)
    copies.insert(copies.end(), line.members.begin(), line.members.end());
}

// Gives covered pixels values that cost little. In a drawing, stripes and flat colours run on
// through them.
template <typename Sample>
void FillRun(const Tile& grid, int y, int begin, int end, bool drawn) {
  const int channels = grid.format.channels;
  uint8_t* row = grid.row(y);
  const uint8_t* above = y > 0 ? grid.row(y - 1) : nullptr;
  for (int i = begin * channels; i < end * channels; ++i) {
    int value = 0;
    if (i < channels) {
      value = above != nullptr ? LoadSample<Sample>(above, i) : 0;
    } else if (above == nullptr || !drawn) {
      value = LoadSample<Sample>(row, i - channels);
    } else {
      const int west = LoadSample<Sample>(row, i - channels);
      const int north = LoadSample<Sample>(above, i);
      value = std::clamp(west + north - LoadSample<Sample>(above, i - channels),
                         std::min(west, north), std::max(west, north));
    }
    StoreSample(row, i, static_cast<Sample>(value));
  }
}

}  // namespace

void CopyEncoder::Begin(const ConstTile& tile, const Findings& findings) {
  tile_ = tile;
  findings_ = &findings;
  copies_ = findings.areas;
  for (const Glyph& glyph : findings.glyphs) copies_.push_back(glyph.copy);
  SortIntoLines(copies_);
  coverage_.Reset(copies_, {tile.width, tile.height});

  list_.clear();
  entropy::BinaryEncoder coder(list_);
  ListModel model(coder, {tile.width, tile.height});
  std::map<std::array<int, 4>, int> shapes;
  for (const Copy& copy : copies_) {
    const int next = static_cast<int>(shapes.size());
    model.Code(copy, shapes.try_emplace({copy.width, copy.height, copy.from_x, copy.from_y}, next)
                         .first->second);
  }
  coder.Finish();
}

void CopyEncoder::FillHoles(const Tile& grid) {
  const auto fill = grid.format.sample_bytes() == 1 ? FillRun<uint8_t> : FillRun<uint16_t>;
  const size_t pixel = grid.format.pixel_bytes();
  // A glyph gives way to its ground, and then counts as a gap.
  Bytes settled(grid.pixel_count());
  for (const auto& [copy, ground] : findings_->glyphs) {
    for (int y = copy.y; y < copy.y + copy.height; ++y) {
      const int row = coverage_.GridRow(y);
      for (int x = copy.x; row >= 0 && x < copy.x + copy.width; ++x) {
        const int column = coverage_.GridColumn(x);
        if (column < 0) continue;
        std::memcpy(grid.row(row) + column * pixel, &ground, pixel);
        settled[row * grid.width + column] = 1;
      }
    }
  }
  if (findings_->areas.empty()) return;
  for (const Coverage::Gap& gap : coverage_.gaps()) {
    std::fill_n(&settled[coverage_.GridRow(gap.y) * grid.width + coverage_.GridColumn(gap.x)],
                gap.length, 1);
  }
  for (int y = 0; y < grid.height; ++y) {
    const uint8_t* row = &settled[static_cast<size_t>(y) * grid.width];
    const uint8_t* last = row + grid.width;
    for (const uint8_t *end = row, *begin = row; (begin = std::find(end, last, 0)) != last;) {
      end = std::find(begin, last, 1);
      fill(grid, y, static_cast<int>(begin - row), static_cast<int>(end - row),
           !findings_->detailed);
    }
  }
}

ConstTile CopyEncoder::Remainder(Layout layout) {
  const TileSize size = coverage_.RemainderSize(layout);
  const Tile out = MakeTile(size.width, size.height, tile_.format, remainder_);
  const size_t pixel = tile_.format.pixel_bytes();
  coverage_.ForEachGap(layout, [&](const Coverage::Gap& gap, size_t at) {
    std::memcpy(out.pixels + at * pixel, tile_.row(gap.y) + gap.x * pixel, gap.length * pixel);
  });
  if (layout == Layout::kGrid) {
    FillHoles(out);
  } else {
    for (size_t at = coverage_.uncovered(); at < out.pixel_count(); ++at) {
      std::memcpy(out.pixels + at * pixel, out.pixels + (at - 1) * pixel, pixel);
    }
  }
  return out;
}

CodedTile CopyEncoder::Write(Layout layout, const CodedTile& nested) const {
  CodedTile coded{Method::kCopies, {}};
  coded.payload.assign(1, 0);
  ByteWriter writer(coded.payload);
  writer.Varint(copies_.size());
  writer.Block(list_);
  if (coverage_.uncovered() == 0) return coded;
  writer.Byte(static_cast<uint8_t>(layout));
  AppendNested(nested, coded.payload);
  return coded;
}

void MarkAsKept(const Keeping& keeping, CodedTile& coded) {
  Bytes payload;
  ByteWriter writer(payload);
  writer.Varint(keeping.segments);
  const Rectangle& area = keeping.area;
  for (const uint32_t field : {area.x, area.y, area.width, area.height}) writer.Varint(field);
  if (coded.method == Method::kCopies) {
    writer.Raw(ByteView(coded.payload).subspan(1));
  } else {
    writer.Varint(0);
    writer.Byte(static_cast<uint8_t>(Layout::kGrid));
    AppendNested(coded, payload);
  }
  coded = {Method::kCopies, std::move(payload)};
}

}  // namespace cosette::image::copies
