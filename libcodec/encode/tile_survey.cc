#include "libcodec/encode/tile_survey.h"

#include <bitset>
#include <cstdlib>
#include <utility>

#include "libcodec/core/image/pixel_words.h"
#include "libcodec/core/image/tile_samples.h"
#include "libcodec/methods/differences/encoder/encoder.h"
#include "libcodec/methods/palette/decoder.h"

namespace cosette::image {
namespace {

constexpr uint64_t kMixer = 0x9E3779B97F4A7C15;

// Calls body(y) for rows that have two above them, and about so many pixels together. Their
// spacing is uneven, lest it fall in step with lines of text or an enlargement.
template <typename Body>
void ForSampledRows(const ConstTile& tile, size_t pixels, Body body) {
  const int apart = static_cast<int>(tile.pixel_count() / pixels) + 1;
  for (int first = 2, turn = 1; first < tile.height; first += apart, ++turn) {
    body(first + static_cast<int>(turn * kMixer >> 40) % std::min(apart, tile.height - first));
  }
}

class SurpriseMeter {
 public:
  explicit SurpriseMeter(int width) : above_(width), row_(width), surprises_(width) {}

  // Takes a row and the one above it. The first pixel of a row is not judged.
  void Add(const ConstTile& tile, int y) {
    RowToWords(tile, y - 1, above_.data());
    RowToWords(tile, y, row_.data());
    const uint64_t* above = above_.data();
    const uint64_t* row = row_.data();
    uint8_t* surprises = surprises_.data();
    size_t count = 0;
    for (size_t x = 1, width = row_.size(); x < width; ++x) {
      const uint64_t hash =
          (row[x - 1] * 0x2545F4914F6CDD1D + above[x] * 0xD6E8FEB86659FD93 + above[x - 1]) * kMixer;
      const auto print = static_cast<uint16_t>((hash + row[x]) * kMixer >> 48);
      const bool foretold = std::exchange(followers_[hash >> 52], print) == print;
      const bool flat = row[x] == row[x - 1] + above[x] - above[x - 1] &&
                        (row[x] == row[x - 1] || row[x] == above[x]);
      count += surprises[x] =
          static_cast<uint8_t>(static_cast<int>(!foretold) & static_cast<int>(!flat));
    }
    count_ += count;
    pixels_ += row_.size() - 1;
  }

  // Of the last call.
  std::span<const uint64_t> above() const { return above_; }
  std::span<const uint64_t> row() const { return row_; }
  ByteView surprises() const { return surprises_; }

  float ShareOf(size_t count) const {
    return static_cast<float>(count) / static_cast<float>(std::max<size_t>(pixels_, 1));
  }
  size_t pixels() const { return pixels_; }
  float surprise() const { return ShareOf(count_); }

 private:
  std::vector<uint64_t> above_;
  std::vector<uint64_t> row_;
  Bytes surprises_;
  std::array<uint16_t, 1 << 12> followers_{};
  size_t pixels_ = 0;
  size_t count_ = 0;
};

// Sets a flag for each sample that is a large step from that to its left or that above it.
template <typename Sample>
void FlagSteps(const ConstTile& tile, int y, uint8_t* flags) {
  const int large = std::clamp(tile.format.max_value / 50, 1, 32);
  const int channels = tile.format.channels;
  const uint8_t* row = tile.row(y);
  const uint8_t* above = tile.row(y - 1);
  for (int i = channels, end = tile.width * channels; i < end; ++i) {
    const int sample = LoadSample<Sample>(row, i);
    flags[i] = std::max(std::abs(sample - LoadSample<Sample>(row, i - channels)),
                        std::abs(sample - LoadSample<Sample>(above, i))) >= large
                   ? 1
                   : 0;
  }
}

float SurpriseOf(const ConstTile& tile, differences::Distances distances) {
  SurpriseMeter meter(tile.width);
  Bytes storage;
  ForSampledRows(tile, 4000, [&](int y) {
    const ConstTile rows{tile.row(y - 2), tile.stride, tile.width, 3, tile.format};
    meter.Add(differences::TakeDifferences(rows, distances, storage), 2);
  });
  return meter.surprise();
}

}  // namespace

bool Survey::LooksDrawn() const {
  return surprise < 0.06F || surprise < 0.95F * novelty || clean_steps > 0.08F * surprise;
}

bool Survey::LooksRagged() const { return steps > 0.04F && clean_steps < 0.01F * steps; }

bool Survey::LooksQuantised() const {
  return colours <= kLargestTilePalette && steps > 0.2F * novelty && (!grey || colours <= 32);
}

Survey SurveyOf(const ConstTile& tile) {
  const int channels = tile.format.channels;
  const size_t bits = 8 * tile.format.sample_bytes();
  const uint64_t two_samples = channels < 3 ? 0 : (uint64_t{1} << 2 * bits) - 1;
  const uint32_t pixel_flags = ~uint32_t{0} >> 8 * (4 - channels);
  SurpriseMeter meter(tile.width);
  std::bitset<1 << 14> seen;
  Bytes flags((tile.width + 4) * static_cast<size_t>(channels));
  size_t novelties = 0;
  size_t steps = 0;
  size_t clean_steps = 0;
  uint64_t tints = 0;
  ForSampledRows(tile, 7000, [&](int y) {
    meter.Add(tile, y);
    (bits == 8 ? FlagSteps<uint8_t> : FlagSteps<uint16_t>)(tile, y, flags.data());
    const std::span<const uint64_t> row = meter.row();
    for (size_t x = 1; x < row.size(); ++x) {
      const size_t hash = row[x] * kMixer >> 50;
      seen[hash] = true;
      tints |= (row[x] ^ row[x] >> bits) & two_samples;
      novelties +=
          static_cast<int>(row[x] != row[x - 1]) & static_cast<int>(row[x] != meter.above()[x]);
      const int step = (LoadSample<uint32_t>(&flags[x * channels], 0) & pixel_flags) != 0 ? 1 : 0;
      steps += step;
      clean_steps += step & ~meter.surprises()[x];
    }
  });
  return {meter.surprise(),
          meter.ShareOf(novelties),
          meter.ShareOf(steps),
          meter.ShareOf(clean_steps),
          meter.pixels(),
          seen.count(),
          tints == 0};
}

std::vector<differences::Distances> SimplerDifferences(const ConstTile& tile,
                                                       const Survey& survey) {
  const float enough = 0.8F * survey.surprise;
  const float both = SurpriseOf(tile, {1, 1});
  if (both > enough && !survey.LooksDrawn()) return {};
  const float across = SurpriseOf(tile, {1, 0});
  const float down = SurpriseOf(tile, {0, 1});
  const float single = std::min(across, down);
  std::vector<differences::Distances> simpler;
  // A sample cannot tell which of two nearly flat tiles is the smaller, but then trials are quick.
  if (both <= enough && (both <= single || both < 0.15F)) simpler.push_back({1, 1});
  if (single <= enough && single < both)
    simpler.push_back(across <= down ? differences::Distances{1, 0} : differences::Distances{0, 1});
  return simpler;
}

}  // namespace cosette::image
