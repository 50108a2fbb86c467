// The parts of the page that need the files themselves, and not only their rows.
#pragma once

#include "libcodec/experiments/report/exhibit.h"
#include "libcodec/metrics/energy.h"

namespace cosette::experiments {

struct Illustrations {
  // Mean shares over a sample of the files; for images, by transform.
  std::vector<std::pair<std::string, BlockEnergy>> block_energy;
  size_t image_files = 0;
  BandEnergy band_energy{};
  size_t audio_files = 0;

  std::vector<Exhibit> exhibits;
  // The files that could not be read, with the reason.
  std::vector<std::string> omissions;
};

// Makes up to `exhibit_count` exhibits for each kind of media, spread evenly over the files.
Result<Illustrations> Illustrate(const RowStore& rows, const Summary& summary, const Bench& bench,
                                 size_t exhibit_count, int threads);

}  // namespace cosette::experiments
