// How differences are taken.
#pragma once

namespace cosette::image::differences {

// How far to the left and above the pixels lie that are subtracted, one after the other; 0 for
// none. {1, 1} predicts W + N - NW.
struct Distances {
  int across = 0;
  int down = 0;
};

// Differences are taken modulo the number of levels, and this one stands for none, so that small
// ones of either sign lie together.
constexpr int NoDifference(int levels) { return levels / 2; }

// For a value from -levels to 2 levels - 1.
constexpr int Wrapped(int value, int levels) {
  return value + (value < 0 ? levels : 0) - (value >= levels ? levels : 0);
}

}  // namespace cosette::image::differences
