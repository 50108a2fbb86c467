// Works through a grid on several threads.
#pragma once

#include "libcodec/experiments/results/row_store.h"
#include "libcodec/experiments/running/bench.h"
#include "libcodec/experiments/running/grid.h"

namespace cosette::experiments {

struct RunProgress {
  uint64_t rows_done = 0;
  uint64_t rows = 0;
  // From 0 to 1, with large files counting for more.
  double share_done = 0;
};

// Puts into `rows` the results in `earlier` that need not be made again, numbered for `grid`. Fails
// if `earlier` has results that are no part of the grid, since those would be lost.
Status AdoptRows(const RowStore& earlier, const Grid& grid, const Bench& bench, RowStore& rows);

// Makes the rows of `grid` that `rows` lacks and adds them to it, holding no more files in memory
// than there are threads. `finished` sees each row at once, one call at a time. Returns early, with
// no row half done, if the bench's limits say to stop.
Status RunGrid(const Grid& grid, const Bench& bench, int threads, RowStore& rows,
               const std::function<Status(const Row&, const RunProgress&)>& finished);

}  // namespace cosette::experiments
