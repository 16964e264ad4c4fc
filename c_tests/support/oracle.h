/* Elements as GMP integers, and the definitions that results are judged by. Nothing here calls libbpas
 * but `oracle_field`. It is C99 and C++11. */

#ifndef SUPPORT_ORACLE_H
#define SUPPORT_ORACLE_H

#include "check.h"

#define BIT(n) ((uint64_t)1 << (n))

/* Elements of k words: digits in base r modulo r^k + 1, or limbs modulo p if r is 0. */
typedef struct {
  uint64_t r;
  size_t k;
  mpz_t p;
} oracle;

static inline void oracle_init_fermat(oracle *o, uint64_t r, size_t k) {
  o->r = r;
  o->k = k;
  mpz_init(o->p);
  mpz_ui_pow_ui(o->p, r, k);
  mpz_add_ui(o->p, o->p, 1);
}

static inline void oracle_init_binary(oracle *o, const char *p) {
  CHECK(mpz_init_set_str(o->p, p, 0) == 0);
  o->r = 0;
  o->k = mpz_size(o->p);
}

static inline bpas_field *oracle_field(const oracle *o) {
  bpas_field *f = NULL;
  if (o->r) OK(bpas_field_new_fermat(&f, o->r, o->k));
  else if (o->k == 1) OK(bpas_field_new_word(&f, mpz_get_ui(o->p)));
  else OK(bpas_field_new_mpz(&f, o->p));
  return f;
}

/* Runs a test in fields of all three kinds, each with roots of order 2^12. */
static inline void in_each_field(void (*test)(const oracle *, const bpas_field *)) {
  const uint64_t fermat[][2] = {
      {BIT(59) + BIT(16), 8}, {BIT(58) + BIT(10), 16}, {BIT(63) + BIT(53), 2}, {0 - BIT(50), 4}, {4, 8}};
  const char *binary[] = {"4179340454199820289", "0xffffffff00000001",
                          "0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001"};
  for (size_t i = 0; i < COUNT(fermat) + COUNT(binary); i++) {
    oracle o;
    if (i < COUNT(fermat)) oracle_init_fermat(&o, fermat[i][0], fermat[i][1]);
    else oracle_init_binary(&o, binary[i - COUNT(fermat)]);
    bpas_field *f = oracle_field(&o);
    test(&o, f);
    bpas_field_free(f);
    mpz_clear(o.p);
  }
}

/* The value of any words, modulo p. */
static inline void value_of(const oracle *o, mpz_t z, const uint64_t *x) {
  mpz_set_ui(z, 0);
  for (size_t i = o->k; i-- > 0;) {
    if (o->r) mpz_mul_ui(z, z, o->r);
    else mpz_mul_2exp(z, z, 64);
    mpz_add_ui(z, z, x[i]);
  }
  mpz_mod(z, z, o->p);
}

/* Writes the canonical element of any integer. */
static inline void element_of(const oracle *o, uint64_t *x, const mpz_t z) {
  mpz_t rest;
  mpz_init(rest);
  mpz_mod(rest, z, o->p);
  for (size_t i = 0; i < o->k; i++) x[i] = o->r ? mpz_fdiv_q_ui(rest, rest, o->r) : mpz_getlimbn(rest, i);
  if (o->r && mpz_sgn(rest)) x[o->k - 1] = o->r;
  mpz_clear(rest);
}

static inline uint64_t *new_vector(const oracle *o, size_t n) {
  uint64_t *x = (uint64_t *)calloc(n * o->k + 1, sizeof(uint64_t));
  CHECK(x);
  return x;
}

static inline uint64_t *copy_of(const oracle *o, const uint64_t *x, size_t n) {
  return (uint64_t *)memcpy(new_vector(o, n), x, n * o->k * sizeof(uint64_t));
}

static inline int same(const oracle *o, const uint64_t *x, const uint64_t *y, size_t n) {
  return memcmp(x, y, n * o->k * sizeof(uint64_t)) == 0;
}

/* Whether x is the canonical element of z. */
static inline int holds(const oracle *o, const uint64_t *x, const mpz_t z) {
  uint64_t *expected = new_vector(o, 1);
  element_of(o, expected, z);
  int equal = same(o, x, expected, 1);
  free(expected);
  return equal;
}

/* A seeded xorshift generator. */
static inline uint64_t random_word(void) {
  static uint64_t state = 0x9e3779b97f4a7c15u;
  state ^= state << 13;
  state ^= state >> 7;
  return state ^= state << 17;
}

/* Canonical elements, many of them made of the digits at which carries go wrong. */
static inline uint64_t *random_vector(const oracle *o, size_t n) {
  uint64_t *vector = new_vector(o, n);
  mpz_t z;
  mpz_init(z);
  for (uint64_t *x = vector; x < vector + n * o->k; x += o->k) {
    const uint64_t edges[] = {0, 1, o->r / 2, o->r - 2, o->r - 1};
    uint64_t kind = random_word() % 4;
    for (size_t i = 0; i < o->k; i++) x[i] = kind == 0 ? edges[random_word() % COUNT(edges)] : random_word();
    if (kind == 1) mpz_set_si(z, (long)(random_word() % 4) - 2);
    else value_of(o, z, x);
    element_of(o, x, z);
  }
  mpz_clear(z);
  return vector;
}

/* Changes the words of an element, mostly to a form that is not canonical. */
static inline void scramble(const oracle *o, uint64_t *x) {
  const uint64_t large[] = {o->r, o->r + 1, UINT64_MAX, random_word()};
  x[random_word() % o->k] = large[random_word() % COUNT(large)];
  x[o->k - 1] = large[random_word() % COUNT(large)];
}

/* out = x^e. */
static inline void power_of(const oracle *o, uint64_t *out, const uint64_t *x, unsigned long e) {
  mpz_t z;
  mpz_init(z);
  value_of(o, z, x);
  mpz_powm_ui(z, z, e, o->p);
  element_of(o, out, z);
  mpz_clear(z);
}

/* Whether y[i] is x(omega^i), by Horner's rule: for every i up to n = 64, and for some 32 beyond. */
static inline int is_transform(const oracle *o, const uint64_t *y, const uint64_t *x, size_t n,
                               const uint64_t *omega) {
  mpz_t point, sum, *values = (mpz_t *)malloc(n * sizeof(mpz_t));
  mpz_inits(point, sum, NULL);
  for (size_t j = 0; j < n; j++) {
    mpz_init(values[j]);
    value_of(o, values[j], x + j * o->k);
  }
  int right = 1;
  for (size_t i = 0; i < n && right; i += n <= 64 ? 1 : n / 32 + 1) {
    value_of(o, point, omega);
    mpz_powm_ui(point, point, i, o->p);
    mpz_set_ui(sum, 0);
    for (size_t j = n; j-- > 0;) {
      mpz_mul(sum, sum, point);
      mpz_add(sum, sum, values[j]);
      mpz_mod(sum, sum, o->p);
    }
    right = holds(o, y + i * o->k, sum);
  }
  for (size_t j = 0; j < n; j++) mpz_clear(values[j]);
  mpz_clears(point, sum, NULL);
  free(values);
  return right;
}

/* Whether `out` is a*b modulo X^n - wrap. */
static inline int is_product(const oracle *o, const uint64_t *out, size_t n, int wrap, const uint64_t *a,
                             size_t na, const uint64_t *b, size_t nb) {
  mpz_t sum, left, right;
  mpz_inits(sum, left, right, NULL);
  int equal = 1;
  for (size_t place = 0; place < n && equal; place++) {
    mpz_set_ui(sum, 0);
    for (size_t i = 0; i < na; i++) {
      size_t j = (place + n - i) % n;
      if (j >= nb) continue;
      value_of(o, left, a + i * o->k);
      value_of(o, right, b + j * o->k);
      if (i > place) mpz_mul_si(left, left, wrap);
      mpz_addmul(sum, left, right);
    }
    equal = holds(o, out + place * o->k, sum);
  }
  mpz_clears(sum, left, right, NULL);
  return equal;
}

#endif /* SUPPORT_ORACLE_H */
