/* With 1 GiB of data under an address limit of 1.25 GiB, a call succeeds or leaves the data intact. */

#include "address_limit.h"

enum { K = 8, N = 1 << 24 };

static uint64_t (*x)[K];
static const uint64_t constant[K] = {7, 0, 5}, zero[K] = {0};

static int is_filled(const uint64_t *first, const uint64_t *rest) {
  size_t i = 1;
  while (i < N && memcmp(x[i], rest, sizeof *x) == 0) i++;
  return i == N && memcmp(x[0], first, sizeof *x) == 0;
}

/* x was the constant polynomial. After a success, each higher coefficient must be `rest`. */
static void judge(bpas_status status, const uint64_t *rest) {
  CHECK(status == BPAS_OK || (status == BPAS_ERR_MEMORY && strstr(bpas_last_error(), "out of memory")));
  CHECK(is_filled(constant, status == BPAS_OK ? rest : zero));
  if (status == BPAS_OK && rest != zero) memset(x + 1, 0, (N - 1) * sizeof *x);
}

int main(void) {
  const uint64_t one[K] = {1};
  bpas_field *f;
  bpas_plan *plan;
  limit_address_space(5 * BIT(28));
  CHECK((x = calloc(N, sizeof *x)));
  memcpy(x[0], constant, sizeof *x);
  OK(bpas_set_num_threads(2));
  OK(bpas_field_new_fermat(&f, R8, K));
  bpas_status planned = bpas_plan_new(&plan, f, N, NULL);
  judge(planned == BPAS_OK ? bpas_fft(plan, x[0], N) : planned, constant);
  judge(bpas_poly_mul(f, x[0], x[0], N, one, 1), zero);
  CHECK(bpas_plan_new(&plan, f, BIT(35), NULL) != BPAS_ERR_INTERNAL);
  /* What needs little memory still works. */
  job_run(job_new(R8, K, 256));
  return 0;
}
