// One file as the lossy series leave it at equal file size: crops of an image, or spectrograms of
// a recording and of each codec's error.
#pragma once

#include "libcodec/experiments/report/summary.h"
#include "libcodec/experiments/running/bench.h"

namespace cosette::experiments {

struct Picture {
  std::string title;
  std::string caption;
  std::string url;
};

struct Exhibit {
  std::string file;
  MediaKind kind = MediaKind::kImage;
  // The original first.
  std::vector<Picture> pictures;
  // The extent of a spectrogram.
  double seconds = 0;
  double highest_hertz = 0;
  // Why a series is not shown.
  std::vector<std::string> omissions;
};

// Codes the file again: `rows`, its results, tell where each series' search for the size starts.
Result<Exhibit> MakeExhibit(const Subject& subject, std::span<const Row> rows, const Group& group,
                            const Bench& bench, int threads);

}  // namespace cosette::experiments
