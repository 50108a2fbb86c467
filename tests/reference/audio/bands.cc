#include "tests/reference/audio/bands.h"

#include <algorithm>

namespace reference::audio {
namespace {

constexpr int kZones = 48;

using ByZone = std::array<int, kZones>;

std::vector<Band> BandsOf(int size, int keep, int64_t rate) {
  std::array<int64_t, kZones + 1> edge{};
  for (int z = 0; z < kZones; ++z) {
    edge[z + 1] =
        edge[z] + (edge[z] < 20000 ? std::min<int64_t>(50 + edge[z] / 7, 2000) : edge[z] / 5);
  }
  const int limit = size / 8 * keep;
  std::vector<Band> bands;
  for (int start = 0, z = 0; start < limit; start = bands.back().end) {
    Band band = {start, start, z, z};
    while (band.end - start < 4) {
      band.end_zone = ++z;
      const int64_t end = (4 * edge[z] * size / rate + 1) / 2;
      band.end = limit - end < 4 || z == kZones ? limit : static_cast<int>(end);
    }
    bands.push_back(band);
  }
  return bands;
}

void Set(ByZone& array, const Band& band, int value) {
  std::fill(array.begin() + band.first_zone, array.begin() + band.end_zone, value);
}

int Class(int n) { return n == 0 ? 0 : (n > 0 ? 1 : 2); }

class BandReader {
 public:
  BandReader(SideStream& side, int origin, const std::vector<bool>& paired)
      : side_(side), origin_(origin), paired_(paired), memories_(paired.size()) {}

  std::vector<CodedBands> ReadBlock(const std::vector<Band>& bands) {
    std::vector<CodedBands> channels(paired_.size());
    for (size_t c = 0; c < channels.size(); ++c) {
      channels[c].log_steps = ReadSteps(c, std::span(bands).first(ReadActive(c, bands)));
      if (!paired_[c]) continue;
      const size_t active =
          std::max(channels[c].log_steps.size(), channels[c - 1].log_steps.size());
      channels[c].angles = ReadAngles(c, std::span(bands).first(active));
    }
    return channels;
  }

 private:
  struct Memory {
    int top = 0;
    ByZone steps{};
    ByZone changes{};
    ByZone angles{};
  };

  int ReadActive(size_t channel, const std::vector<Band>& bands) {
    int& top = memories_[channel].top;
    int active = side_.Number(active_models_[paired_[channel]]);
    for (const Band& band : bands) active += band.Middle() < top;
    active = Clamp(active, 0, static_cast<int>(bands.size()));
    top = active > 0 ? bands[active - 1].end_zone : 0;
    return active;
  }

  Floats ReadSteps(size_t channel, std::span<const Band> bands) {
    const bool paired = paired_[channel];
    Memory& memory = memories_[channel];
    memory.changes = {};
    int c1 = 0;
    int c2 = 0;
    int surprise = 0;
    Floats log_steps;
    for (const Band& band : bands) {
      const int middle = band.Middle();
      const int e = 3 * c1 + (paired ? 4 * memories_[channel - 1].changes[middle] : 2 * c2);
      surprise = side_.Number(step_models_[paired][Class(surprise)]);
      const int n = Clamp(memory.steps[middle] + (e + (e < 0 ? -3 : 3)) / 8 + surprise, -255, 255);
      c2 = c1;
      c1 = n - memory.steps[middle];
      Set(memory.steps, band, n);
      Set(memory.changes, band, c1);
      log_steps.push_back(Clamp(Float(origin_) / 64 + Float(n) * 0.5F, -20.0F, 50.0F));
    }
    return log_steps;
  }

  Integers ReadAngles(size_t channel, std::span<const Band> bands) {
    Memory& memory = memories_[channel];
    int turn = 0;
    Integers angles;
    for (const Band& band : bands) {
      turn = side_.Number(angle_models_[Class(turn)]);
      angles.push_back((memory.angles[band.Middle()] + turn) & 15);
      Set(memory.angles, band, angles.back());
    }
    return angles;
  }

  SideStream& side_;
  int origin_;
  std::vector<bool> paired_;
  std::vector<Memory> memories_;
  std::array<NumberModel, 2> active_models_;
  std::array<std::array<NumberModel, 3>, 2> step_models_;
  std::array<NumberModel, 3> angle_models_;
};

}  // namespace

LossySide ReadLossySide(Span stream, const AudioFields& fields, int length) {
  SideStream side(stream);
  LossySide result;
  NumberModel number_model;
  result.keep = 8 - side.Number(number_model);
  Require(result.keep == Clamp(result.keep, 1, 8), "keep is out of range");
  const int origin = side.Number(number_model);
  BitModel pair_model;
  result.paired.resize(fields.channels);
  for (int c = 1; c < fields.channels; ++c) {
    result.paired[c] = !result.paired[c - 1] && side.Bit(pair_model);
  }
  result.layout = ReadLayout(side, length);

  BandReader reader(side, origin, result.paired);
  for (const Block& block : result.layout.blocks) {
    const std::vector<Band> bands = BandsOf(block.size, result.keep, fields.sample_rate);
    result.blocks.push_back({bands, reader.ReadBlock(bands)});
  }
  side.Finish();
  return result;
}

}  // namespace reference::audio
