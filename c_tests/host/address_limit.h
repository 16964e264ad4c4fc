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

#endif /* HOST_ADDRESS_LIMIT_H */
