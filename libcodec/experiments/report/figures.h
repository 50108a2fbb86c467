// The plots of a summary.
#pragma once

#include "libcodec/experiments/report/plot.h"
#include "libcodec/experiments/report/summary.h"

namespace cosette::experiments {

// One for each measure that was taken. A point is the mean over the files at one quality.
std::vector<Plot> RateDistortionPlots(const Summary& summary, const Group& group);

// For encoding and for decoding, if any series has both a size and a speed.
std::vector<Plot> SizeSpeedPlots(const Summary& summary, const Group& group);

// Distinct to most eyes; they repeat after a dozen.
std::string PaletteColour(size_t index);

}  // namespace cosette::experiments
