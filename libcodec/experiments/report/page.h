// An experiment's results as one HTML page that needs no network and no other file.
#pragma once

#include "libcodec/experiments/report/illustrations.h"
#include "libcodec/experiments/report/outputs.h"

namespace cosette::experiments {

Status WritePage(const Report& report, const Illustrations& illustrations, OutputStream& out);

}  // namespace cosette::experiments
