/* A plug-in that holds libbpas, for unload.c. */

#include "../support/oracle.h"

/* Long enough to be shared among threads. */
enum { K = 8, N = 1 << 14 };

/* The transform of a constant is that constant at every point. */
void plugin_run(void) {
  bpas_field *f;
  bpas_plan *plan;
  uint64_t(*x)[K] = calloc(N, sizeof *x), constant[K] = {7, 0, 5};
  memcpy(x[0], constant, sizeof constant);
  OK(bpas_set_num_threads(3));
  OK(bpas_field_new_fermat(&f, BIT(59) + BIT(16), K));
  OK(bpas_plan_new(&plan, f, N, NULL));
  OK(bpas_fft(plan, x[0], N));
  for (size_t i = 0; i < N; i++) CHECK(memcmp(x[i], constant, sizeof constant) == 0);
  /* These leave state for the end of the thread, which comes after dlclose. */
  OK(bpas_select_field(f));
  CHECK(bpas_fft(plan, x[0], 1) == BPAS_ERR_LENGTH);
  bpas_plan_free(plan);
  bpas_field_free(f);
  free(x);
}
