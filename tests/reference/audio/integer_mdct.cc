// docs/format/audio.md: integer MDCT.
#include <algorithm>
#include <map>

#include "tests/reference/audio/mdct.h"
#include "tests/reference/audio/segments.h"
#include "tests/reference/audio/spectrum.h"

namespace reference::audio {
namespace {

using BlockValues = std::span<int32_t>;

void AddRounded(int32_t& target, float x) { target = Wrap(int64_t{target} + Round(x)); }

void AddTransform(BlockValues target, float sign, BlockValues source) {
  const Floats transform = Dct4(Floats(source.begin(), source.end()));
  for (size_t i = 0; i < target.size(); ++i) AddRounded(target[i], sign * transform[i]);
}

void TransformPair(BlockValues a, BlockValues b) {
  std::ranges::swap_ranges(a, b);
  for (int32_t& value : a) value = Wrap(-int64_t{value});
  AddTransform(b, -1, a);
  AddTransform(a, 1, b);
  AddTransform(b, -1, a);
}

void TransformBlocks(const Layout& layout, Planes& planes) {
  std::map<int, BlockValues> waiting;
  for (const Block& block : layout.blocks) {
    for (Integers& plane : planes) {
      const BlockValues values(&plane[block.start], block.size);
      if (waiting.contains(block.size)) {
        TransformPair(waiting[block.size], values);
        waiting.erase(block.size);
      } else {
        waiting[block.size] = values;
      }
    }
  }
  Require(waiting.empty(), "a block has no partner");
}

}  // namespace

Planes DecodeIntegerMdct(Reader in, int plane_count, int frames) {
  const int network = in.Byte();
  Require(network <= 1, "unknown network");
  SideStream side(in.Block());
  LaneDecoder coder(in.Rest(), kLanes);
  const Layout layout = ReadLayout(side, PaddedLength(frames));

  SpectrumModel model(static_cast<NetworkName>(network), plane_count);
  BitModel silent;
  Planes planes(plane_count);
  for (const Block& block : layout.blocks) {
    model.BeginBlock(block.size);
    for (int i = 0; i < plane_count; ++i) {
      const int count = side.Bit(silent) ? 0 : block.size;
      const Integers q = model.DecodeChannel(coder, i, count, Floats(block.size)).q;
      planes[i].insert(planes[i].end(), q.begin(), q.end());
    }
  }
  side.Finish();
  coder.Finish();

  TransformBlocks(layout, planes);
  const std::vector<Rotation> rotations = Rotations(layout, 0);
  for (Integers& x : planes) {
    for (const auto& [a, b, c, s, h] : rotations) {
      AddRounded(x[a], h * Float(x[b]));
      AddRounded(x[b], -s * Float(x[a]));
      AddRounded(x[a], h * Float(x[b]));
    }
    x.resize(frames);
  }
  return planes;
}

}  // namespace reference::audio
