/* With too little address space for its usual tables, a factoring gives the same result with smaller ones. */

#include "address_limit.h"

#include <malloc.h>

enum { N = 1000 };

static uint64_t a[N + 1], factors[2][2 * N];
static size_t lengths[2][N], counts[2];

/* The most bytes that the heap has had in use, and the steps of the latest search by degree. */
static size_t peak, steps;

static int note(void *context, const char *stage, size_t done, size_t total) {
  struct mallinfo2 heap = mallinfo2();
  (void)context, (void)done;
  if (heap.uordblks + heap.hblkhd > peak) peak = heap.uordblks + heap.hblkhd;
  if (strcmp(stage, "distinct degrees") == 0) steps = total;
  return 0;
}

int main(void) {
  bpas_field *f;
  /* Freed blocks then go back to the system, and so do not count as mapped. */
  CHECK(mallopt(M_MMAP_THRESHOLD, 4096) && mallopt(M_TOP_PAD, 0));
  OK(bpas_set_num_threads(1));
  OK(bpas_field_new_word(&f, BIT(61) - 1));
  for (size_t i = 0; i <= N; i++) a[i] = random_word() >> 4;
  bpas_set_progress_callback(note, NULL);
  OK(bpas_poly_factor(f, factors[0], lengths[0], NULL, &counts[0], a, N + 1));
  const size_t usual_steps = steps;
  bpas_release_memory();
  grow_the_stack();
  use_up_the_heap(peak * 3 / 4);
  OK(bpas_poly_factor(f, factors[1], lengths[1], NULL, &counts[1], a, N + 1));
  CHECK(steps > usual_steps);
  CHECK(counts[0] == counts[1] && memcmp(factors[0], factors[1], sizeof factors[0]) == 0);
  return 0;
}
