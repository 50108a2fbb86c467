#include "apps/heap.h"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>

namespace cosette::cli {

void PrepareHeap() {
#if defined(__GLIBC__)
  constexpr size_t kHugePage = size_t{2} << 20;
  constexpr int kHeapBytes = 31 << 20;  // just under the most that glibc will take from the heap
  mallopt(M_MMAP_THRESHOLD, kHeapBytes + 1024);
  mallopt(M_TRIM_THRESHOLD, 2 * kHeapBytes);
  // Other arenas would be on small pages. Workers reuse their buffers, so they seldom contend.
  mallopt(M_ARENA_MAX, 1);

  auto* const heap = static_cast<char*>(std::malloc(kHeapBytes));
  if (heap == nullptr) return;
  const size_t lead = kHugePage - reinterpret_cast<uintptr_t>(heap) % kHugePage;
  madvise(heap + lead, (kHeapBytes - lead) / kHugePage * kHugePage, MADV_HUGEPAGE);
  // What precedes the first huge page stays allocated, so that nothing lands there.
  [[maybe_unused]] static void* volatile const unused_lead = std::realloc(heap, lead);
#endif
}

}  // namespace cosette::cli
