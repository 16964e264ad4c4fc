/* A large transform is right, needs little memory beside its data, and leaves bad input as it was. */

#include "job.h"

#include <sys/resource.h>

enum { K = 8, TERMS = 5 };

/* Of a polynomial with a few terms, at some of its values. */
static void check_length(const oracle *o, const bpas_field *f, uint64_t *x, size_t n) {
  const size_t degrees[TERMS] = {0, 1, 4097, n / 2 + 77, n - 1};
  uint64_t *terms = random_vector(o, TERMS), omega[K];
  bpas_plan *plan;
  OK(bpas_plan_new(&plan, f, n, NULL));
  OK(bpas_root_of_unity(f, omega, n));
  for (size_t j = 0; j < TERMS; j++) memcpy(x + degrees[j] * K, terms + j * K, sizeof omega);
  x[(n - 2) * K] = R8;
  CHECK(bpas_fft(plan, x, n) == BPAS_ERR_NON_CANONICAL && x[(n - 2) * K] == R8);
  x[(n - 2) * K] = 0;
  OK(bpas_fft(plan, x, n));

  mpz_t sum, power, term;
  mpz_inits(sum, power, term, NULL);
  for (size_t i = 0; i < n; i += n / 500 + 1) {
    mpz_set_ui(sum, 0);
    for (size_t j = 0; j < TERMS; j++) {
      value_of(o, power, omega);
      mpz_powm_ui(power, power, i * degrees[j] % n, o->p);
      value_of(o, term, terms + j * K);
      mpz_addmul(sum, power, term);
    }
    CHECK(holds(o, x + i * K, sum));
  }
  OK(bpas_ifft(plan, x, n));
  for (size_t j = 0; j < TERMS; j++) {
    CHECK(same(o, x + degrees[j] * K, terms + j * K, 1));
    memset(x + degrees[j] * K, 0, sizeof omega);
  }
  for (size_t i = 0; i < n * K; i++) CHECK(x[i] == 0);

  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  CHECK(1024.0 * (double)usage.ru_maxrss < 1.25 * (double)(n * sizeof omega));
  bpas_plan_free(plan);
}

int main(void) {
  oracle o;
  oracle_init_fermat(&o, R8, K);
  const bpas_field *f = oracle_field(&o);
  OK(bpas_set_num_threads(2));
  for (size_t n = BIT(21); n <= BIT(22); n *= 2) {
    uint64_t *x = new_vector(&o, n);
    check_length(&o, f, x, n);
    free(x);
  }
  return 0;
}
