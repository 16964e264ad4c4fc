/* bpas_release_memory gives back what calls have kept, and disturbs no call that is running. */

#include "job.h"

#include <malloc.h>

static int stopping;

static size_t heap_bytes(void) {
  struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

static void *keep_releasing(void *unused) {
  while (!__atomic_load_n(&stopping, __ATOMIC_RELAXED)) bpas_release_memory(), usleep(100);
  return unused;
}

int main(void) {
  bpas_release_memory();
  OK(bpas_set_num_threads(3));
  job *j = job_new(R8, 8, 1 << 12);
  job_run(j);
  bpas_release_memory();
  size_t before = heap_bytes();

  bpas_field *f;
  uint64_t *y = new_vector(&j->o, 2 * j->n);
  OK(bpas_field_new_modulus(&f, j->o.p));
  OK(bpas_from_mpz(f, y, j->o.p));
  for (size_t i = 0; i < j->n; i++) y[8 * i] = y[8 * i + 6] = i + 1;
  for (size_t n = j->n; n >= 256; n /= 4) OK(bpas_poly_mul(f, y, y, n, y + 8, n - 1));
  bpas_field_free(f), free(y);
  job_run(j);
  CHECK(heap_bytes() > before + BIT(20));
  bpas_release_memory();
  CHECK(heap_bytes() < before + BIT(17));

  pthread_t releaser = start(keep_releasing, NULL);
  for (int i = 0; i < 5; i++) job_run(j);
  __atomic_store_n(&stopping, 1, __ATOMIC_RELAXED);
  finish(releaser);
  return 0;
}
