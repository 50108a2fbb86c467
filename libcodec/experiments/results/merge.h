// Puts the results of several runs or shards together, and says what is amiss with them.
#pragma once

#include <set>

#include "libcodec/experiments/results/row_store.h"

namespace cosette::experiments {

class Merger {
 public:
  explicit Merger(RowStore& rows) : rows_(rows) {}

  // Of two rows for one file and setting the first stays, unless it failed.
  Status Add(const Row& row);

  // Rows that came again, and those of them that came with another size.
  size_t duplicates() const { return duplicates_; }
  size_t conflicts() const { return conflicts_; }
  const std::string& first_conflict() const { return first_conflict_; }
  // One sentence for each grid that lacks rows.
  std::vector<std::string> DescribeGaps() const;

 private:
  struct Grid {
    uint64_t size = 0;
    std::set<uint64_t> seen;
  };

  RowStore& rows_;
  std::map<std::string, Grid> grids_;
  size_t duplicates_ = 0;
  size_t conflicts_ = 0;
  std::string first_conflict_;
};

}  // namespace cosette::experiments
