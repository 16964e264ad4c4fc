/* If no thread can be started, or only some, a call runs on the caller's. A failed start is remembered for a
 * while, and then the pool tries again. */

#include "job.h"

#include <dlfcn.h>
#include <errno.h>

static int allowed, refused;

/* This takes the place of the C library's function, for libbpas too. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *), void *argument) {
  int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
  *(void **)&create = dlsym(RTLD_NEXT, "pthread_create");
  if (allowed == 0) return refused++, EAGAIN;
  allowed--;
  return create(thread, attributes, body, argument);
}

int main(void) {
  OK(bpas_set_num_threads(8));
  job *j = job_new(R8, 8, 1 << 14);
  job_run(j);
  CHECK(refused > 0 && thread_count() == 1);
  allowed = 3;
  job_run(j);
  CHECK(allowed == 0);
  allowed = 100;
  refused = 0;
  job_run(j);
  CHECK(allowed == 100 - 7 && refused == 0);
  return 0;
}
