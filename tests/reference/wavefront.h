// docs/format/spatial.md: levels, the wavefront and its planes, which three methods share.
#pragma once

#include <algorithm>
#include <array>
#include <functional>

#include "tests/reference/format.h"

namespace reference::wave {

constexpr int kLanes = 64;

struct Tap {
  int dx;
  int dy;
};
constexpr Tap kC{0, 0}, kW{-1, 0}, kN{0, -1}, kE{1, 0}, kS{0, 1};
constexpr Tap kNW{-1, -1}, kNE{1, -1}, kSW{-1, 1}, kSE{1, 1}, kWW{-2, 0}, kNN{0, -2};
constexpr Tap kNNE{1, -2}, kNWW{-2, -1}, kNNW{-1, -2}, kNNEE{2, -2}, kNNWW{-2, -2};
constexpr Tap kWWW{-3, 0}, kNNN{0, -3};

// One lane at one step.
struct Place {
  // The neighbour that it repeats if it is idle.
  Tap StandIn() const { return just_past_row ? kW : kNE; }

  int step = 0;
  int lane = 0;
  int x = 0;
  int y = 0;
  bool has_pixel = false;
  bool just_past_row = false;
};

// A cell is what a lane leaves in each of a channel's planes.
template <typename Cell>
class Planes {
 public:
  explicit Planes(int delay) : delay_(delay) {}

  Cell Neighbour(const Place& place, Tap n) const {
    return At(place.step + n.dx + 2 * n.dy, place.lane + n.dy);
  }
  void Append(const std::array<Cell, kLanes>& step) { steps_.push_back(step); }

 private:
  Cell At(int step, int lane) const {
    if (step < 0 || step >= std::ssize(steps_)) return {};
    if (lane >= 0) return steps_[step][std::min(lane, kLanes - 1)];
    return step < delay_ ? At(step, 0) : At(step - delay_, lane + kLanes);
  }

  int delay_;
  std::vector<std::array<Cell, kLanes>> steps_;
};

// A tile as its coded channels, which go by their turns.
class Wavefront {
 public:
  // Reads each channel's copy and levels.
  Wavefront(Reader& in, Raster& tile);

  int turns() const { return static_cast<int>(coded_.size()); }
  int Top(int turn) const { return static_cast<int>(coded_[turn].levels.size()) - 1; }
  bool wide() const { return wide_; }
  int delay() const { return period_ - 128; }
  int References(int turn, bool quick) const;

  std::array<Place, kLanes> Places(int step) const;
  // Has every step decoded, tick by tick, and then fills the channels that repeat green.
  void Run(const std::function<void(int turn, int step)>& decode);
  // Sets a pixel's sample, and returns its `V`.
  int Put(int turn, const Place& place, int32_t decoded);

 private:
  struct Coded {
    int channel;
    std::vector<int> levels;
  };

  void ReadChannel(Reader& in, int channel);

  Raster& tile_;
  int period_;
  bool wide_ = false;
  std::vector<int> copies_;
  std::vector<Coded> coded_;
};

}  // namespace reference::wave
