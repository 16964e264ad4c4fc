/* Limits on the address space. */

#ifndef HOST_ADDRESS_LIMIT_H
#define HOST_ADDRESS_LIMIT_H

#include "job.h"

#include <sys/resource.h>

static inline size_t mapped_bytes(void) {
  size_t pages;
  FILE *file = fopen("/proc/self/statm", "r");
  CHECK(file && fscanf(file, "%zu", &pages) == 1 && fclose(file) == 0);
  return pages * (size_t)sysconf(_SC_PAGESIZE);
}

/* The soft limit alone, so that it can be lifted again. */
static inline void limit_address_space(rlim_t bytes) {
  struct rlimit limit;
  CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
  limit.rlim_cur = bytes < limit.rlim_max ? bytes : limit.rlim_max;
  CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

/* Leaves `spare` bytes to map, and nothing on the heap. */
static inline void use_up_the_heap(size_t spare) {
  size_t mapped = mapped_bytes();
  limit_address_space(mapped);
  for (size_t size = BIT(20); size >= 16; size -= size > 1024 ? size / 2 : 16) {
    for (void *volatile block = &mapped; block;) block = malloc(size);
  }
  limit_address_space(mapped + spare);
}

/* The stack counts as address space too. */
__attribute__((noinline, unused)) static void grow_the_stack(void) {
  volatile char frame[1 << 18];
  for (size_t i = sizeof frame; i > 0; i -= 1024) frame[i - 1] = 0;
}

#endif /* HOST_ADDRESS_LIMIT_H */
