/* Every interface works from a thread with a stack of 128 KiB, in the largest Fermat field too. */

#include "job.h"

/* A large prime without roots of unity, so that GMP does the products. */
static void in_a_gmp_field(void) {
  oracle o = {.r = 0, .k = 70};
  mpz_init(o.p);
  mpz_ui_pow_ui(o.p, 2, 4423);
  mpz_sub_ui(o.p, o.p, 1);
  uint64_t *x = random_vector(&o, FACTOR), *y = new_vector(&o, 2 * FACTOR);
  OK(bpas_poly_mul(oracle_field(&o), y, x, FACTOR, x, FACTOR));
  CHECK(is_product(&o, y, 2 * FACTOR - 1, 0, x, FACTOR, x, FACTOR));
}

static void *work(void *unused) {
  job *jobs[JOBS];
  jobs_new(jobs);
  for (size_t i = 0; i < JOBS; i++) job_run(jobs[i]);
  job_gmp(jobs[1]);
  job_run(job_new(BIT(57) + BIT(56) + BIT(11), 64, 128));
  job_run(job_new(0 - BIT(28), 128, 256));
  job_run(job_new(BIT(56) + BIT(26) + BIT(1), 256, 1024));
  in_a_gmp_field();
  return unused;
}

int main(void) {
  pthread_attr_t attributes;
  pthread_t thread;
  CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 128 << 10) == 0);
  /* So that even a large frame cannot step over the guard. */
  CHECK(pthread_attr_setguardsize(&attributes, 8 << 20) == 0);
  CHECK(pthread_create(&thread, &attributes, work, NULL) == 0);
  finish(thread);
  return 0;
}
