/* Every interface works from a thread with a stack of 128 KiB, in the largest Fermat field too. Moduli of over
 * 32,768 bits need 256 KiB. */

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

/* A power, an inverse and decimal text take the most of GMP's stack. The modulus is a power of 3. */
static void *modulo_so_many_bits(void *bits) {
  bpas_field *f;
  mpz_t m, z;
  mpz_inits(m, z, NULL);
  mpz_ui_pow_ui(m, 3, (size_t)bits * 1000 / 1585);
  mpz_ui_pow_ui(z, 5, (size_t)bits / 2);
  OK(bpas_field_new_modulus(&f, m));
  uint64_t *x = calloc(bpas_field_words(f), sizeof *x);
  char *text = malloc(bpas_decimal_size(f, 1));
  OK(bpas_from_mpz(f, x, z));
  mpz_set_si(z, -1000);
  OK(bpas_pow(f, x, x, z, 1));
  OK(bpas_to_decimal(f, text, bpas_decimal_size(f, 1), x, 1));
  OK(bpas_from_decimal(f, x, text, 1));
  return NULL;
}

static void on_a_stack(size_t kibibytes, void *(*body)(void *), size_t argument) {
  pthread_attr_t attributes;
  pthread_t thread;
  CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, kibibytes << 10) == 0);
  /* So that even a large frame cannot step over the guard. */
  CHECK(pthread_attr_setguardsize(&attributes, 8 << 20) == 0);
  CHECK(pthread_create(&thread, &attributes, body, (void *)argument) == 0);
  finish(thread);
}

int main(void) {
  on_a_stack(128, work, 0);
  on_a_stack(128, modulo_so_many_bits, 32768);
  /* glibc reuses a stack for a smaller request, so the larger stacks come last. */
  for (size_t bits = 70000; bits < 300000; bits += 70000) on_a_stack(256, modulo_so_many_bits, bits);
  return 0;
}
