// The CSV file of a run in progress. Each row is appended in one write as soon as it is known, so
// whatever ends the run, the file holds the rows so far.
#pragma once

#include "libcodec/experiments/results/row_store.h"

namespace cosette::experiments {

class Journal {
 public:
  // Not at a pipe or a device, which cannot be put in order afterwards.
  static bool CanBeKeptAt(const std::string& path);

  Journal() = default;
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  // Replaces the file, in one step, by one that holds `rows`.
  Status Start(const std::string& path, const RowStore& rows);
  // Does nothing before Start.
  Status Append(const Row& row);

 private:
  Status Failure() const;

  std::string path_;
  int descriptor_ = -1;
};

}  // namespace cosette::experiments
