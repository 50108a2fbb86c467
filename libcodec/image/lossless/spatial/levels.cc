#include "libcodec/image/lossless/spatial/levels.h"

#include <bit>
#include <numeric>

#include "libcodec/image/samples.h"

namespace cosette::image {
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

// Visits each row's part of a run of steps before the next run: the plane's side of that is a few
// kilobytes, which stay in the cache while they are written across.
template <typename Body>
void ForEachRun(const Wavefront& wave, Body body) {
  constexpr int kRun = 64;
  for (int top = 0; top < wave.height(); top += kWaveLanes) {
    const int rows = std::min(kWaveLanes, wave.height() - top);
    for (int start = 0; start < wave.width() + kWaveLag * rows; start += kRun) {
      for (int lane = 0; lane < rows; ++lane) {
        const int left = std::max(start - kWaveLag * lane, 0);
        const int right = std::min(start + kRun - kWaveLag * lane, wave.width());
        if (left < right) {
          body(top + lane, left, right - left, wave.RowStart(top + lane) + left * kWavePitch);
        }
      }
    }
  }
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
  std::vector<uint32_t> counts(size_t{1} << 8 * tile.format.sample_bytes());
  WithSampleType(tile.format, [&]<typename Sample>(Sample) {
    return AllPixels(tile, [&](const uint8_t* row, int index) {
      ++counts[LoadSample<Sample>(row, index + channel)];
      return true;
    });
  });
  Levels used;
  int spacing = 0;
  for (size_t value = 0; value < counts.size(); ++value) {
    if (counts[value] == 0) continue;
    used.push_back(static_cast<uint16_t>(value));
    spacing = std::gcd(spacing, used.back() - used.front());
  }
  if (used.size() <= 2) return used;

  // A sample with an unused value beside it gains up to a bit from the ranks. Rare values have
  // gaps by chance, and closing those would only bend what is linear.
  constexpr uint32_t kChanceCount = 8;
  size_t gaining = 0;
  for (size_t i = 1; i + 1 < used.size(); ++i) {
    if (used[i + 1] - used[i - 1] > 2 * spacing && counts[used[i]] > kChanceCount) {
      gaining += counts[used[i]];
    }
  }
  const bool sparse = 3 * gaining > tile.pixel_count() && gaining > 16 * used.size();
  return sparse ? used : EvenLevels(used.front(), used.back(), spacing);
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

void RanksToPlane(const ConstTile& tile, int channel, const Levels& levels, const Wavefront& wave,
                  float* plane) {
  std::vector<float> ranks(size_t{1} << 8 * tile.format.sample_bytes());
  for (size_t rank = 0; rank < levels.size(); ++rank)
    ranks[levels[rank]] = static_cast<float>(rank);
  WithSampleType(tile.format, [&]<typename Sample>(Sample) {
    ForEachRun(wave, [tile, channel, plane, rank_of = ranks.data()](int y, int left, int count,
                                                                    int index) {
      const size_t channels = tile.format.channels;
      const uint8_t* from = tile.row(y) + (left * channels + channel) * sizeof(Sample);
#pragma GCC unroll 8
      for (size_t x = 0; x < static_cast<size_t>(count); ++x) {
        plane[index + x * kWavePitch] = rank_of[LoadSample<Sample>(from, x * channels)];
      }
    });
  });
}

void RanksFromPlane(const float* plane, const Wavefront& wave, const Levels& levels, int channel,
                    const Tile& tile) {
  WithSampleType(tile.format, [&]<typename Sample>(Sample) {
    ForEachRun(wave, [tile, channel, plane, level_of = levels.data()](int y, int left, int count,
                                                                      int index) {
      const size_t channels = tile.format.channels;
      uint8_t* to = tile.row(y) + (left * channels + channel) * sizeof(Sample);
#pragma GCC unroll 8
      for (size_t x = 0; x < static_cast<size_t>(count); ++x) {
        const auto rank =
            plane == nullptr ? 0 : static_cast<int64_t>(plane[index + x * kWavePitch]);
        StoreSample(to, x * channels, static_cast<Sample>(level_of[rank]));
      }
    });
  });
}

}  // namespace cosette::image
