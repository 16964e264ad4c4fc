/* The native calls that choose fields, convert whole vectors and multiply over the integers. */

#include "support/oracle.h"

#include <pthread.h>

enum { N = 300, LENGTH = 2 * N - 1 };

static mpz_t a[LENGTH], b[LENGTH], c[LENGTH];

#define REFUSED(status, cause, call) CHECK((call) == BPAS_ERR_##status && names(bpas_last_error(), #call, cause))

static void conversions(const oracle *o, const bpas_field *f) {
  uint64_t *x = random_vector(o, N), *y = new_vector(o, N);
  OK(bpas_to_mpz_vector(f, a, x, N));
  OK(bpas_to_mpz_vector_balanced(f, b, x, N));
  for (size_t i = 0; i < N; i++) {
    value_of(o, c[i], x + i * o->k);
    CHECK(mpz_cmp(a[i], c[i]) == 0 && mpz_congruent_p(b[i], c[i], o->p));
    mpz_mul_2exp(b[i], b[i], 1);
    CHECK(mpz_cmpabs(b[i], o->p) < 0);
    mpz_submul_ui(c[i], o->p, i % 3);
  }
  OK(bpas_from_mpz_vector(f, y, c, N));
  CHECK(same(o, x, y, N));

  size_t size = bpas_decimal_size(f, 2);
  char *text = malloc(size), expected[1024];
  int length = gmp_snprintf(expected, sizeof expected, "%Zd %Zd", a[0], a[1]);
  OK(bpas_to_decimal(f, text, size, x, 2));
  CHECK(strcmp(text, expected) == 0);
  REFUSED(LENGTH, "needs", bpas_to_decimal(f, text, length, x, 2));
  OK(bpas_from_decimal(f, y, "-1\n-1", 2));
  mpz_set_si(c[0], -1);
  CHECK(holds(o, y, c[0]) && holds(o, y + o->k, c[0]));
  OK(bpas_to_decimal(f, text, size, y, 2));
  REFUSED(LENGTH, "3 numbers", bpas_from_decimal(f, y, "1 2 3", 2));
  REFUSED(ARGUMENT, "number 1", bpas_from_decimal(f, y, "1 2x", 2));
  REFUSED(NULL, "text", bpas_from_decimal(f, y, NULL, 2));
  REFUSED(NULL, "z is NULL", bpas_from_mpz_vector(f, y, NULL, 1));
  CHECK(holds(o, y, c[0]));
  y[3 * o->k - 1] = UINT64_MAX;
  REFUSED(NON_CANONICAL, "element 2", bpas_to_mpz_vector(f, c, y, N));
  CHECK(mpz_cmp_si(c[0], -1) == 0);
  OK(bpas_to_mpz_vector(f, NULL, NULL, 0));
  free(text), free(x), free(y);
}

static void periodic_products(const oracle *o, const bpas_field *f) {
  for (size_t n = 31; n <= 32; n++) {
    uint64_t *x = random_vector(o, n), *y = random_vector(o, n), *out = copy_of(o, x, n);
    OK(bpas_poly_mul_cyclic(f, out, out, y, n));
    CHECK(is_product(o, out, n, 1, x, n, y, n));
    OK(bpas_poly_mul_negacyclic(f, out, x, y, n));
    CHECK(is_product(o, out, n, -1, x, n, y, n));
    free(x), free(y), free(out);
  }
  OK(bpas_poly_mul_negacyclic(f, NULL, NULL, NULL, 0));
}

static void integer_product(unsigned long limbs) {
  for (size_t i = 0; i < LENGTH; i++) {
    mpz_set_si(a[i], (long)random_word());
    mpz_pow_ui(a[i], a[i], limbs);
    mpz_set_si(b[i], (long)random_word());
    mpz_set_ui(c[i], 0);
  }
  for (size_t i = 0; i < N; i++)
    for (size_t j = 0; j < N; j++) mpz_addmul(c[i + j], a[i], b[j]);
  OK(bpas_poly_mul_mpz(a, a, N, b, N));
  REFUSED(NULL, "b is NULL", bpas_poly_mul_mpz(a, a, N, NULL, N));
  REFUSED(LIMIT, "too large", bpas_poly_mul_mpz(a, a, SIZE_MAX, b, N));
  OK(bpas_poly_mul_mpz(NULL, a, N, NULL, 0));
  for (size_t i = 0; i < LENGTH; i++) CHECK(mpz_cmp(a[i], c[i]) == 0);
}

static void choosing(void) {
  bpas_field *f = NULL, *next = NULL;
  REFUSED(LIMIT, "16384", bpas_field_choose(&f, 16384, 1));
  REFUSED(NULL, "field", bpas_field_next(&next, f, 1));
  OK(bpas_field_choose(&f, 400, 1000));
  OK(bpas_field_next(&next, f, 1000));
  OK(bpas_field_modulus(f, a[0]));
  OK(bpas_field_modulus(next, a[1]));
  CHECK(mpz_sizeinbase(a[0], 2) > 400 && mpz_cmp(a[1], a[0]) > 0 && mpz_probab_prime_p(a[1], 24));
  CHECK(bpas_field_words(next) == bpas_field_words(f) && bpas_field_two_adicity(next) >= 10);
  bpas_field_free(f);
  bpas_field_free(next);
}

static pthread_t caller;

/* A host's allocator for GMP need not be thread-safe, so the pool's threads must keep out of it. */
static void *reallocate(void *old, size_t old_size, size_t size) {
  (void)old_size;
  CHECK(pthread_equal(pthread_self(), caller));
  return realloc(old, size);
}

static void *allocate(size_t size) { return reallocate(NULL, 0, size); }

int main(void) {
  caller = pthread_self();
  mp_set_memory_functions(allocate, reallocate, NULL);
  OK(bpas_set_num_threads(3));
  for (size_t i = 0; i < LENGTH; i++) mpz_inits(a[i], b[i], c[i], NULL);
  in_each_field(conversions);
  in_each_field(periodic_products);
  integer_product(3);
  integer_product(31);
  integer_product(301);
  choosing();
  for (size_t i = 0; i < LENGTH; i++) mpz_clears(a[i], b[i], c[i], NULL);
  return 0;
}
