/* With the host's own mp_set_memory_functions, each block goes back to the allocator that made it, with its
 * size and on the caller's thread. The library keeps none, so the host may change allocators between calls. */

#include "job.h"

typedef struct {
  size_t allocator, size;
} header;

static size_t allocator, live, made;
static pthread_t caller;

static void *allocate(size_t size) {
  header *block = malloc(sizeof *block + size);
  CHECK(block && pthread_equal(pthread_self(), caller));
  *block = (header){allocator, size};
  live++;
  made++;
  return block + 1;
}

static void release(void *data, size_t size) {
  header *block = (header *)data - 1;
  CHECK(block->allocator == allocator && block->size == size && pthread_equal(pthread_self(), caller));
  memset(block, 0xa5, sizeof *block + size);
  free(block);
  live--;
}

static void *reallocate(void *data, size_t old_size, size_t size) {
  void *moved = memcpy(allocate(size), data, old_size < size ? old_size : size);
  release(data, old_size);
  return moved;
}

/* The modulus of a job's oracle is the one integer that this program keeps. */
static void change_allocator(job *jobs[JOBS]) {
  static char moduli[JOBS][1024];
  for (size_t i = 0; i < JOBS; i++) {
    mpz_get_str(moduli[i], 16, jobs[i]->o.p);
    mpz_clear(jobs[i]->o.p);
  }
  CHECK(live == 0);
  allocator += 0x9e3779b97f4a7c15u;
  mp_set_memory_functions(allocate, reallocate, release);
  for (size_t i = 0; i < JOBS; i++) mpz_init_set_str(jobs[i]->o.p, moduli[i], 16);
}

/* GMP takes the temporaries of so long a product from the allocator. */
static void long_product_in_a_gmp_field(void) {
  enum { N = 1 << 13 };
  oracle o;
  oracle_init_binary(&o, "0x7fffffffffffffffffffffffffffffff");
  bpas_field *f = oracle_field(&o);
  uint64_t *x = random_vector(&o, N), *y = new_vector(&o, 2 * N);
  OK(bpas_poly_mul(f, y, x, N, x, N));
  CHECK(is_product(&o, y, 8, 0, x, 8, x, 8));
  bpas_field_free(f);
  mpz_clear(o.p);
}

/* Threads share the rows of a half-gcd's matrices. Random operands are coprime. */
static void long_gcd(oracle *o, size_t n) {
  bpas_field *f = oracle_field(o);
  uint64_t *x = random_vector(o, n), *y = random_vector(o, n), *g = new_vector(o, n);
  size_t length = 0;
  OK(bpas_poly_gcd(f, g, &length, x, n, y, n));
  CHECK(length == 1 && g[0] == 1);
  bpas_field_free(f);
  mpz_clear(o->p);
}

int main(void) {
  job *jobs[JOBS];
  caller = pthread_self();
  OK(bpas_set_num_threads(4));
  jobs_new(jobs);
  for (int round = 0; round < 2; round++) {
    change_allocator(jobs);
    for (size_t i = 0; i < JOBS; i++) {
      job_run(jobs[i]);
      job_gmp(jobs[i]);
    }
    long_product_in_a_gmp_field();
    oracle o;
    oracle_init_binary(&o, "0x7fffffffffffffffffffffffffffffff");
    long_gcd(&o, 2000);
    oracle_init_fermat(&o, (1ull << 58) + (1ull << 55) + (1ull << 17), 32);
    long_gcd(&o, 300);
  }
  change_allocator(jobs);
  for (size_t i = 0; i < JOBS; i++) bpas_field_free(jobs[i]->field);
  CHECK(made > 0 && thread_count() > 1);
  return 0;
}
