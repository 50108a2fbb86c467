#include "tests/reference/wavefront.h"

namespace reference::wave {
namespace {

std::vector<int> ReadLevels(Reader& in, int max_value) {
  const int count = in.VarintIn(0, max_value) + 1;
  std::vector<int> levels = {in.VarintIn(0, max_value)};
  while (std::ssize(levels) < count) {
    const int code = in.VarintIn(0, 2 * max_value);
    const int run = code % 2 == 0 ? 1 : in.VarintIn(0, max_value) + 2;
    for (int i = 0; i < run; ++i) {
      levels.push_back(levels.back() + (code >> 1) + 1);
      Require(levels.back() <= max_value, "a level is above the max value");
    }
  }
  Require(std::ssize(levels) == count, "a run passes the last level");
  return levels;
}

template <typename Source>
void FillChannel(Raster& tile, int channel, Source source) {
  for (int y = 0; y < tile.height; ++y) {
    for (int x = 0; x < tile.width; ++x) tile.At(x, y, channel) = source(x, y);
  }
}

}  // namespace

Wavefront::Wavefront(Reader& in, Raster& tile)
    : tile_(tile), period_(std::max(tile.width, 128) + 4) {
  for (int channel = 0; channel < tile_.channels; ++channel) ReadChannel(in, channel);
  if (coded_.size() >= 2 && tile_.channels >= 3 && coded_[1].channel == 1) {
    std::swap(coded_[0], coded_[1]);  // green goes before red
  }
}

void Wavefront::ReadChannel(Reader& in, int channel) {
  if (tile_.IsRedOrBlue(channel) && in.Byte() != 0) return copies_.push_back(channel);
  const std::vector<int> levels = ReadLevels(in, tile_.max_value);
  if (levels.size() == 1) return FillChannel(tile_, channel, [&](int, int) { return levels[0]; });
  coded_.push_back({channel, levels});
  wide_ = wide_ || levels.size() > 256;
}

int Wavefront::References(int turn, bool quick) const {
  if (!quick) return std::min(turn, 2);
  return tile_.IsAlpha(coded_[turn].channel) ? 0 : std::min(turn, 1);
}

std::array<Place, kLanes> Wavefront::Places(int step) const {
  std::array<Place, kLanes> places;
  for (int lane = 0; lane < kLanes; ++lane) {
    Place& place = places[lane];
    place = {step, lane};
    const int u = step - 2 * lane;
    if (u < 0) continue;
    place.x = u % period_;
    place.y = 64 * (u / period_) + lane;
    place.has_pixel = place.x < tile_.width && place.y < tile_.height;
    place.just_past_row = place.x == tile_.width || place.x == tile_.width + 1;
  }
  return places;
}

void Wavefront::Run(const std::function<void(int turn, int step)>& decode) {
  const int bottom = tile_.height - 1;
  const int last_step = bottom / 64 * period_ + 2 * (bottom % 64) + tile_.width - 1 + 4;
  for (int tick = 0; tick <= last_step + 4 * turns(); ++tick) {
    for (int turn = 0; turn < turns(); ++turn) {
      const int step = tick - 4 * turn;
      if (step >= 0 && step <= last_step) decode(turn, step);
    }
  }
  for (const int channel : copies_) {
    FillChannel(tile_, channel, [&](int x, int y) { return tile_.At(x, y, 1); });
  }
}

int Wavefront::Put(int turn, const Place& place, int32_t decoded) {
  const int value = Clamp(decoded, 0, Top(turn));
  tile_.At(place.x, place.y, coded_[turn].channel) = coded_[turn].levels[value];
  return value;
}

}  // namespace reference::wave
