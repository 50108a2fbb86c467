// A closer look at one file.
#pragma once

#include "libcodec/experiments/report/table.h"
#include "libcodec/experiments/running/bench.h"

namespace cosette::experiments {

// Where the bytes of its .cos files go, and what each --keep retains and costs. All sizes are those
// of real files.
Result<std::vector<Table>> ProfileFile(const Subject& subject, const Bench& bench, int threads);

}  // namespace cosette::experiments
