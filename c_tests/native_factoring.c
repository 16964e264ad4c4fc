/* Divisors, roots and factors, as C sees them: padding, NULL, overlap and refusals. */

#include "support/check.h"

#define HOLDS(type, array, ...) \
  CHECK(memcmp(array, (const type[]){__VA_ARGS__}, sizeof((const type[]){__VA_ARGS__})) == 0)

static bpas_field *modulo(unsigned long m) {
  bpas_field *f;
  mpz_t z;
  mpz_init_set_ui(z, m);
  OK(bpas_field_new_modulus(&f, z));
  mpz_clear(z);
  return f;
}

static void divisors(void) {
  /* 3(X^2 + 1) modulo 16, so that X is a square root of -1. */
  const uint64_t m[] = {3, 0, 3, 2}, line[] = {1, 1}, bad[] = {1, 16};
  uint64_t x[5] = {1, 2, 3, 4, 5};
  bpas_field *f = modulo(16);
  bpas_divisor *d = NULL;
  mpz_t e;
  CHECK(bpas_divisor_new(&d, f, m, 1) == BPAS_ERR_LENGTH && bpas_divisor_new(&d, f, NULL, 0) == BPAS_ERR_LENGTH);
  CHECK(bpas_divisor_new(&d, f, m, 2) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(bpas_divisor_new(&d, f, m, 4) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(bpas_divisor_new(&d, f, bad, 2) == BPAS_ERR_NON_CANONICAL);
  CHECK(bpas_divisor_new(&d, NULL, m, 3) == BPAS_ERR_NULL && bpas_divisor_new(NULL, f, m, 3) == BPAS_ERR_NULL && !d);
  OK(bpas_divisor_new(&d, f, m, 3));
  bpas_field_free(f);

  mpz_init_set_si(e, -1);
  CHECK(bpas_poly_rem(NULL, x, line, 2) == BPAS_ERR_NULL && bpas_poly_rem(d, NULL, line, 2) == BPAS_ERR_NULL);
  CHECK(bpas_poly_rem(d, x, line, SIZE_MAX) == BPAS_ERR_LIMIT);
  CHECK(bpas_poly_mulmod(d, x, line, 2, bad, 2) == BPAS_ERR_NON_CANONICAL);
  CHECK(bpas_poly_compose_mod(d, x, line, 2, NULL, 2) == BPAS_ERR_NULL);
  CHECK(bpas_poly_powmod(d, x, line, 2, NULL) == BPAS_ERR_NULL);
  CHECK(bpas_poly_powmod(d, x, line, 2, e) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(bpas_poly_powmod(d, x, NULL, 0, e) == BPAS_ERR_NOT_INVERTIBLE);
  HOLDS(uint64_t, x, 1, 2, 3, 4, 5);

  /* (1 + 2X)(13 + 6X) is 1, although Euclid's algorithm meets the 2. */
  OK(bpas_poly_powmod(d, x + 1, x, 2, e));
  HOLDS(uint64_t, x, 1, 13, 6, 4, 5);
  OK(bpas_poly_rem(d, x + 1, x, 5));
  HOLDS(uint64_t, x, 1, 0, 9, 4, 5);
  OK(bpas_poly_mulmod(d, x + 2, x + 1, 2, x + 3, 2));
  HOLDS(uint64_t, x, 1, 0, 3, 4, 5);
  OK(bpas_poly_compose_mod(d, x + 1, x, 3, x + 2, 2));
  HOLDS(uint64_t, x, 1, 12, 8, 4, 5);
  mpz_set_si(e, 0);
  OK(bpas_poly_powmod(d, x + 1, NULL, 0, e));
  OK(bpas_poly_mulmod(d, x + 3, NULL, 0, line, 2));
  HOLDS(uint64_t, x, 1, 1, 0, 0, 0);
  bpas_divisor_free(d);
  bpas_divisor_free(NULL);
  mpz_clear(e);
}

static void roots_and_factors(void) {
  /* 2 (X - 1)^2 (X - 5) (X^2 + 1) modulo 7, with a leading zero. */
  const uint64_t a[] = {4, 1, 4, 3, 0, 2, 0}, zero[] = {0, 0}, bad[] = {1, 7};
  uint64_t x[12] = {1, 5, 1, 9, 9};
  size_t lengths[6] = {9, 9, 9, 9}, multiplicities[6] = {9, 9, 9, 9}, count = 9;
  bpas_field *f = modulo(7), *composite = modulo(15);
  CHECK(bpas_poly_roots(composite, x, multiplicities, &count, a, 7) == BPAS_ERR_NOT_PRIME);
  CHECK(bpas_poly_factor(composite, x, lengths, multiplicities, &count, a, 7) == BPAS_ERR_NOT_PRIME);
  CHECK(bpas_poly_roots(f, x, multiplicities, &count, zero, 2) == BPAS_ERR_ARGUMENT);
  CHECK(bpas_poly_factor(f, x, lengths, multiplicities, &count, NULL, 0) == BPAS_ERR_ARGUMENT);
  CHECK(bpas_poly_roots(f, x, multiplicities, &count, bad, 2) == BPAS_ERR_NON_CANONICAL);
  CHECK(bpas_poly_roots(f, x, multiplicities, NULL, a, 7) == BPAS_ERR_NULL);
  CHECK(bpas_poly_roots(f, NULL, multiplicities, &count, a, 7) == BPAS_ERR_NULL);
  CHECK(bpas_poly_factor(f, x, NULL, multiplicities, &count, a, 7) == BPAS_ERR_NULL);
  CHECK(bpas_poly_from_roots(f, x, bad, 2) == BPAS_ERR_NON_CANONICAL);
  CHECK(bpas_poly_from_roots(f, NULL, NULL, 0) == BPAS_ERR_NULL);
  CHECK(count == 9 && lengths[0] == 9 && multiplicities[0] == 9);
  HOLDS(uint64_t, x, 1, 5, 1, 9, 9);

  OK(bpas_poly_from_roots(f, x, x, 3));
  HOLDS(uint64_t, x, 2, 4, 0, 1, 9);
  OK(bpas_poly_roots(f, x + 1, multiplicities, &count, x, 4));
  CHECK(count == 2);
  HOLDS(uint64_t, x, 2, 1, 5, 1, 9);
  HOLDS(size_t, multiplicities, 2, 1, 9);
  memcpy(x, a, sizeof a);
  x[7] = 9;
  OK(bpas_poly_factor(f, x, lengths, multiplicities, &count, x, 7));
  CHECK(count == 3);
  HOLDS(uint64_t, x, 2, 1, 6, 1, 1, 0, 1, 9);
  HOLDS(size_t, lengths, 2, 2, 3, 9);
  HOLDS(size_t, multiplicities, 1, 2, 1, 9);
  OK(bpas_poly_factor(f, NULL, NULL, NULL, &count, a, 1));
  CHECK(count == 0);
  OK(bpas_poly_roots(f, x, NULL, &count, a, 7));
  CHECK(count == 2);
  OK(bpas_poly_from_roots(composite, x, NULL, 0));
  HOLDS(uint64_t, x, 1, 5);
  bpas_field_free(f);
  bpas_field_free(composite);
}

int main(void) {
  divisors();
  roots_and_factors();
  return 0;
}
