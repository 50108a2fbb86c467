// Makes the program's memory cheap to touch for the first time.
#pragma once

namespace cosette::cli {

// A run lasts milliseconds, and faulting its buffers in 4 KiB at a time would be a large part of
// them. This puts the start of the heap on huge pages, where the system has them, and has malloc
// use and keep it. Call it first.
void PrepareHeap();

}  // namespace cosette::cli
