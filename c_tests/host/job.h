/* Work for a guest under stress: inputs with results that GMP has confirmed, and calls of every interface
 * that must give those results again. Threads may share a job, but only one at a time may make jobs. */

#ifndef HOST_JOB_H
#define HOST_JOB_H

#include "../support/oracle.h"

#include <dirent.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#define R8 (BIT(59) + BIT(16))
#define R16 (BIT(58) + BIT(10))

/* Long enough for a product to go through transforms. */
enum { FACTOR = 64 };

typedef struct {
  oracle o;
  bpas_field *field;
  size_t n;
  /* The transform of x at omega; x[0] * x[1]; the product of the first two runs of FACTOR elements. */
  uint64_t *x, *omega, *spectrum, *pair, *product;
} job;

static inline bpas_plan *job_plan(const job *j) {
  bpas_plan *plan;
  OK(bpas_plan_new(&plan, j->field, j->n, j->omega));
  return plan;
}

/* The word prime r + 1 if k is 0. n is at least 2 * FACTOR. */
static inline job *job_new(uint64_t r, size_t k, size_t n) {
  job *j = malloc(sizeof *j);
  oracle *o = &j->o;
  oracle_init_fermat(o, r, k ? k : 1);
  if (k == 0) o->r = 0;
  j->field = oracle_field(o);
  j->n = n;
  j->x = random_vector(o, n);
  OK(bpas_root_of_unity(j->field, j->omega = new_vector(o, 1), n));
  bpas_plan *plan = job_plan(j);
  OK(bpas_fft(plan, j->spectrum = copy_of(o, j->x, n), n));
  bpas_plan_free(plan);
  CHECK(is_transform(o, j->spectrum, j->x, n, j->omega));
  OK(bpas_mul(j->field, j->pair = new_vector(o, 1), j->x, j->x + o->k, 1));
  CHECK(is_product(o, j->pair, 1, 0, j->x, 1, j->x + o->k, 1));
  const uint64_t *second = j->x + FACTOR * o->k;
  OK(bpas_poly_mul(j->field, j->product = new_vector(o, 2 * FACTOR), j->x, FACTOR, second, FACTOR));
  CHECK(is_product(o, j->product, 2 * FACTOR - 1, 0, j->x, FACTOR, second, FACTOR));
  return j;
}

/* Frees y, once it is seen to equal `expected`. */
#define SETTLE(j, y, expected, n) (CHECK(same(&(j)->o, y, expected, n)), free(y))

static inline void job_transform(const job *j, const bpas_plan *plan) {
  uint64_t *y = copy_of(&j->o, j->spectrum, j->n);
  OK(bpas_ifft(plan, y, j->n));
  CHECK(same(&j->o, y, j->x, j->n));
  OK(bpas_fft(plan, y, j->n));
  SETTLE(j, y, j->spectrum, j->n);
}

static inline void job_native(const job *j) {
  const oracle *o = &j->o;
  bpas_plan *plan = job_plan(j);
  job_transform(j, plan);
  bpas_plan_free(plan);

  uint64_t *y = new_vector(o, 2 * FACTOR);
  OK(bpas_poly_mul(j->field, y, j->x, FACTOR, j->x + FACTOR * o->k, FACTOR));
  CHECK(same(o, y, j->product, 2 * FACTOR - 1));

  mpz_t z;
  mpz_init(z);
  OK(bpas_inv(j->field, y, j->omega, 1));
  OK(bpas_to_mpz(j->field, z, y));
  OK(bpas_from_mpz(j->field, y + o->k, z));
  power_of(o, y, j->omega, j->n - 1);
  CHECK(holds(o, y, z));
  SETTLE(j, y, y + o->k, 1);
  mpz_clear(z);
}

static inline mpz_t *new_integers(size_t n) {
  mpz_t *z = malloc(n * sizeof *z);
  for (size_t i = 0; i < n; i++) mpz_init(z[i]);
  return z;
}

static inline void free_integers(mpz_t *z, size_t n) {
  for (size_t i = 0; i < n; i++) mpz_clear(z[i]);
  free(z);
}

/* The product once more: over the integers, reduced, and sent through decimal text. */
static inline void job_integers(const job *j) {
  const size_t length = 2 * FACTOR - 1, size = bpas_decimal_size(j->field, length);
  mpz_t *z = new_integers(j->n);
  uint64_t *y = new_vector(&j->o, length);
  char *text = malloc(size);
  OK(bpas_to_mpz_vector_balanced(j->field, z, j->x, j->n));
  OK(bpas_poly_mul_mpz(z, z, FACTOR, z + FACTOR, FACTOR));
  OK(bpas_from_mpz_vector(j->field, y, z, length));
  OK(bpas_to_decimal(j->field, text, size, y, length));
  OK(bpas_from_decimal(j->field, y, text, length));
  SETTLE(j, y, j->product, length);
  free_integers(z, j->n);
  free(text);
}

static inline void job_paper(const job *j) {
  sfixn *(*const products[])(sfixn *, sfixn *, int, sfixn) = {
      FFTBasedMultiplication, PolynomialMultiplication, IntegerMultiplication, BigPrimeFieldMultiplication};
  uint64_t *y = copy_of(&j->o, j->x, j->n);
  OK(bpas_select_field(j->field));
  DFT_general(y, (int)j->n, 1, j->omega);
  SETTLE(j, y, j->spectrum, j->n);
  for (size_t i = 0; i < COUNT(products) && j->o.r; i++) {
    y = copy_of(&j->o, j->x, 2);
    products[i]((sfixn *)y, (sfixn *)y + j->o.k, (int)j->o.k, (sfixn)j->o.r);
    SETTLE(j, y, j->pair, 1);
  }
}

static inline void job_bpas(const job *j) {
  const oracle *o = &j->o;
  if (!o->r) return;
  mpz_t p;
  mpz_init_set(p, o->p);
  uint64_t *y = copy_of(o, j->x, 2);
  mult_gmp_big_elements((usfixn64 *)y, (usfixn64 *)y + o->k, (int)o->k, o->r, p);
  SETTLE(j, y, j->pair, 1);

  int e = 0;
  size_t n = 1;
  for (; n < j->n; n *= 2 * o->k) e++;
  if (n == j->n) {
    y = copy_of(o, j->x, n);
    DFT_general_big_elements((usfixn64 *)y, 2 * (int)o->k, e, o->r, p, (usfixn64 *)j->omega, 0, 0, 0);
    SETTLE(j, y, j->spectrum, n);
  }
  mpz_clear(p);
}

/* BPAS's transform of GMP integers, which is slow in a large field. */
static inline void job_gmp(const job *j) {
  mpz_t p, omega, *z = new_integers(j->n);
  mpz_init_set(p, j->o.p);
  mpz_init(omega);
  value_of(&j->o, omega, j->omega);
  for (size_t i = 0; i < j->n; i++) value_of(&j->o, z[i], j->x + i * j->o.k);
  DFT_general_gmp(z, (int)j->n, 1, omega, p, 0);
  for (size_t i = 0; i < j->n; i++) CHECK(holds(&j->o, j->spectrum + i * j->o.k, z[i]));
  mpz_clears(p, omega, NULL);
  free_integers(z, j->n);
}

static inline void job_run(const job *j) {
  job_native(j);
  job_integers(j);
  job_paper(j);
  job_bpas(j);
}

/* A field for each kernel. The first is long enough to be shared among threads. */
enum { JOBS = 6 };
static inline void jobs_new(job *jobs[JOBS]) {
  jobs[0] = job_new(R8, 8, 4096 * 4);
  jobs[1] = job_new(R16, 16, 1024);
  jobs[2] = job_new(0 - BIT(50), 4, 512);
  jobs[3] = job_new(BIT(56) + BIT(21), 32, 128);
  jobs[4] = job_new(4179340454199820288, 0, 1024);
  jobs[5] = job_new(1108307720798208, 0, 1024);
}

static inline size_t thread_count(void) {
  size_t count = 0;
  DIR *tasks = opendir("/proc/self/task");
  CHECK(tasks);
  for (struct dirent *entry; (entry = readdir(tasks));) count += entry->d_name[0] != '.';
  closedir(tasks);
  return count;
}

static inline pthread_t start(void *(*body)(void *), void *argument) {
  pthread_t thread;
  CHECK(pthread_create(&thread, NULL, body, argument) == 0);
  return thread;
}

static inline void finish(pthread_t thread) { CHECK(pthread_join(thread, NULL) == 0); }

/* As fork, but a child that hangs is ended by SIGALRM. */
static inline pid_t fork_watched(void) {
  pid_t child = fork();
  CHECK(child >= 0);
  if (child == 0) alarm(120);
  return child;
}

static inline int exit_code(pid_t child) {
  int status;
  CHECK(waitpid(child, &status, 0) == child);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

#endif /* HOST_JOB_H */
