#include "libcodec/core/wave/levels.h"

#include <bit>
#include <numeric>

#include "libcodec/core/image/tile_samples.h"
#include "libtransform/math/coarse_log.h"

namespace cosette::image::wave {
namespace {

// Whether test(row, index) holds for the first sample of every pixel.
template <typename Test>
bool AllPixels(const ConstTile& tile, Test test) {
  for (int y = 0; y < tile.height; ++y) {
    for (int x = 0; x < tile.width; ++x) {
      if (!test(tile.row(y), x * tile.format.channels)) return false;
    }
  }
  return true;
}

Levels EvenLevels(int first, int last, int spacing) {
  Levels levels((last - first) / spacing + 1);
  for (size_t i = 0; i < levels.size(); ++i) levels[i] = static_cast<uint16_t>(first + i * spacing);
  return levels;
}

// The rows of a sampled histogram.
constexpr int kRowsApart = 17;

std::vector<uint32_t> Histogram(const ConstTile& tile, int channel, int rows_apart) {
  std::vector<uint32_t> counts(size_t{1} << 8 * tile.format.sample_bytes());
  WithSampleType(tile.format, [&]<typename Sample>(Sample) {
    const int channels = tile.format.channels;
    for (int y = rows_apart / 2; y < tile.height; y += rows_apart) {
      const uint8_t* row = tile.row(y);
      for (int i = channel, end = tile.width * channels; i < end; i += channels)
        ++counts[LoadSample<Sample>(row, i)];
    }
  });
  return counts;
}

// Whether most samples have both neighbouring values in use.
bool LooksDense(const std::vector<uint32_t>& counts) {
  size_t inner = 0;
  size_t all = 0;
  for (size_t value = 1; value + 1 < counts.size(); ++value) {
    if (counts[value - 1] != 0 && counts[value + 1] != 0) inner += counts[value];
    all += counts[value];
  }
  return 8 * inner > 7 * all;
}

// For samples of one byte.
Levels LevelsBetweenExtremes(const ConstTile& tile, int channel) {
  // A whole number of pixels and of vectors, so that the compiler uses those.
  constexpr size_t kPiece = 768;
  std::array<uint8_t, kPiece> least, most;
  least.fill(255);
  most.fill(0);
  const auto take = [&](const uint8_t* samples, size_t count) {
    for (size_t i = 0; i < count; ++i) {
      const uint8_t sample = samples[i];
      least[i] = std::min(least[i], sample);
      most[i] = std::max(most[i], sample);
    }
  };
  const size_t bytes = tile.row_bytes();
  for (int y = 0; y < tile.height; ++y) {
    for (size_t at = 0; at < bytes; at += kPiece)
      take(tile.row(y) + at, std::min(kPiece, bytes - at));
  }
  for (size_t i = channel; i < kPiece; i += tile.format.channels) {
    least[channel] = std::min(least[channel], least[i]);
    most[channel] = std::max(most[channel], most[i]);
  }
  return EvenLevels(least[channel], most[channel], 1);
}

// A sample with unused values beside it gains from the ranks. But rare values have gaps by chance,
// and closing those would only bend what is linear: so a level's first sample does not count, and
// the gain must more than cover the list.
bool RanksPay(const Levels& used, const std::vector<uint32_t>& counts, int spacing,
              size_t samples) {
  float bits = 0;
  for (size_t i = 1; i + 1 < used.size(); ++i) {
    const float gap =
        static_cast<float>(used[i + 1] - used[i - 1]) / static_cast<float>(2 * spacing);
    bits += static_cast<float>(counts[used[i]] - 1) * CoarseLog2(std::min(gap, 8.0F));
  }
  Bytes list;
  ByteWriter writer(list);
  WriteLevels(used, writer);
  return bits > 0.2F * static_cast<float>(samples) &&
         bits > 1.5F * 8 * static_cast<float>(list.size());
}

void LookUp(const Tile& tile, int channel, const std::vector<uint16_t>& table) {
  WithSampleType(tile.format, [&]<typename Sample>(Sample) {
    for (int y = 0; y < tile.height; ++y) {
      uint8_t* row = tile.row(y);
      for (int i = channel; i < tile.width * tile.format.channels; i += tile.format.channels) {
        StoreSample(row, i, static_cast<Sample>(table[LoadSample<Sample>(row, i)]));
      }
    }
  });
}

}  // namespace

Levels QuickLevels(const ConstTile& tile, int channel) {
  return WithSampleType(tile.format, [&]<typename Sample>(Sample) {
    const auto first = LoadSample<Sample>(tile.pixels, channel);
    const bool constant = AllPixels(tile, [&](const uint8_t* row, int index) {
      return LoadSample<Sample>(row, index + channel) == first;
    });
    return constant ? Levels{first} : EvenLevels(0, tile.format.max_value, 1);
  });
}

Levels ChooseLevels(const ConstTile& tile, int channel) {
  if (tile.format.sample_bytes() == 1 && tile.height > kRowsApart &&
      LooksDense(Histogram(tile, channel, kRowsApart))) {
    return LevelsBetweenExtremes(tile, channel);
  }
  const std::vector<uint32_t> counts = Histogram(tile, channel, 1);
  Levels used;
  int spacing = 0;
  for (size_t value = 0; value < counts.size(); ++value) {
    if (counts[value] == 0) continue;
    used.push_back(static_cast<uint16_t>(value));
    spacing = std::gcd(spacing, used.back() - used.front());
  }
  if (used.size() <= 2 || RanksPay(used, counts, spacing, tile.pixel_count())) return used;
  return EvenLevels(used.front(), used.back(), spacing);
}

// The count and the first level, then runs of equal gaps.
void WriteLevels(const Levels& levels, ByteWriter& writer) {
  writer.Varint(levels.size() - 1);
  writer.Varint(levels[0]);
  for (size_t start = 1, end = 1; start < levels.size(); start = end) {
    const int gap = levels[start] - levels[start - 1];
    while (end < levels.size() && levels[end] - levels[end - 1] == gap) ++end;
    writer.Varint(2 * (gap - 1) + (end - start > 1 ? 1 : 0));
    if (end - start > 1) writer.Varint(end - start - 2);
  }
}

Result<Levels> ReadLevels(ByteReader& reader, uint16_t max_value) {
  const uint64_t gaps = reader.Varint();
  uint64_t level = reader.Varint();
  Levels levels = {static_cast<uint16_t>(level)};
  while (levels.size() <= gaps && level <= max_value) {
    const uint64_t code = reader.Varint();
    for (uint64_t run = code % 2 == 0 ? 1 : reader.Varint() + 2; run > 0 && level <= max_value;
         --run) {
      level += code / 2 + 1;
      levels.push_back(static_cast<uint16_t>(level));
    }
    if (!reader.ok()) break;
  }
  if (level > max_value || levels.size() - 1 != gaps) return Corrupt("bad list of sample values");
  return levels;
}

bool ChannelsEqual(const ConstTile& tile, int first, int second) {
  return WithSampleType(tile.format, [&]<typename Sample>(Sample) {
    return AllPixels(tile, [&](const uint8_t* row, int index) {
      return LoadSample<Sample>(row, index + first) == LoadSample<Sample>(row, index + second);
    });
  });
}

int EvenSpacing(const Levels& levels) {
  const int spacing = levels.size() < 2 ? 1 : levels[1] - levels[0];
  const auto uneven = [&](int a, int b) { return b - a != spacing; };
  return std::ranges::adjacent_find(levels, uneven) == levels.end() ? spacing : 0;
}

void ValuesToRanks(const Tile& tile, int channel, const Levels& levels) {
  std::vector<uint16_t> ranks(levels.back() + 1);
  for (size_t rank = 0; rank < levels.size(); ++rank)
    ranks[levels[rank]] = static_cast<uint16_t>(rank);
  LookUp(tile, channel, ranks);
}

void RanksToValues(const Tile& tile, int channel, const Levels& levels) {
  LookUp(tile, channel, levels);
}

}  // namespace cosette::image::wave
