/* The paper's calls on digits against GMP, modulo primes and composites alike. */

#include "support/oracle.h"

static const struct {
  sfixn *(*call)(sfixn *, sfixn *, int, sfixn);
  void (*expected)(mpz_ptr, mpz_srcptr, mpz_srcptr);
} OPERATIONS[] = {
    {addition, mpz_add},
    {BigPrimeFieldAddition, mpz_add},
    {BigPrimeFieldSubtraction, mpz_sub},
    {FFTBasedMultiplication, mpz_mul},
    {PolynomialMultiplication, mpz_mul},
    {IntegerMultiplication, mpz_mul},
    {BigPrimeFieldMultiplication, mpz_mul},
};

/* With y NULL, both operands are the same memory. */
static void check_pair(const oracle *o, const uint64_t *x, const uint64_t *y) {
  mpz_t a, b, z;
  mpz_inits(a, b, z, NULL);
  value_of(o, a, x);
  value_of(o, b, y ? y : x);
  for (size_t i = 0; i < COUNT(OPERATIONS); i++) {
    uint64_t *out = copy_of(o, x, 1), *other = y ? copy_of(o, y, 1) : NULL;
    CHECK(OPERATIONS[i].call((sfixn *)out, (sfixn *)(y ? other : out), (int)o->k, (sfixn)o->r) ==
          (sfixn *)out);
    OPERATIONS[i].expected(z, a, b);
    CHECK(holds(o, out, z) && (!y || same(o, other, y, 1)));
    free(out), free(other);
  }
  mpz_clears(a, b, z, NULL);
}

static void check_shift(const oracle *o, const uint64_t *x, int s) {
  uint64_t *input = copy_of(o, x, 1);
  uint64_t *out = (uint64_t *)MulPowR((sfixn *)input, s, (int)o->k, (sfixn)o->r);
  CHECK(same(o, input, x, 1) && (out == input) == (s % (2 * (int)o->k) == 0));
  if (out != input) {
    mpz_t z, power;
    mpz_init_set_ui(power, o->r);
    mpz_init_set_si(z, s);
    mpz_powm(power, power, z, o->p);
    value_of(o, z, x);
    mpz_mul(z, z, power);
    CHECK(holds(o, out, z));
    mpz_clears(z, power, NULL);
    free(out);
  }
  free(input);
}

/* Pairs whose product has the largest coefficients of either sign, which the CRT primes must hold. */
static void check_extremes(const oracle *o) {
  uint64_t *full = new_vector(o, 1), *minus_one = new_vector(o, 1);
  for (size_t i = 0; i < o->k; i++) full[i] = o->r - 1;
  minus_one[o->k - 1] = o->r;
  check_pair(o, full, NULL);
  check_pair(o, minus_one, NULL);
  check_pair(o, full, minus_one);
  check_pair(o, minus_one, full);
  full[0] = 0;
  check_pair(o, full, NULL);
  for (int s = -2 * (int)o->k; s <= 2 * (int)o->k; s += 1 + (int)o->k / 16) check_shift(o, minus_one, s);
  check_shift(o, full, INT32_MIN);
  check_shift(o, full, INT32_MAX);
  free(full), free(minus_one);
}

static void check_ring(uint64_t r, size_t k) {
  oracle o;
  oracle_init_fermat(&o, r, k);
  check_extremes(&o);
  for (size_t round = 0; round < 3 + 400 / k; round++) {
    uint64_t *x = random_vector(&o, 2), *y = x + k;
    if (round % 4 == 1) scramble(&o, x);
    if (round % 3 == 2) scramble(&o, y);
    check_pair(&o, x, y);
    check_pair(&o, x, NULL);
    check_shift(&o, x, (int)(random_word() % (8 * k)) - 4 * (int)k);
    free(x);
  }
  mpz_clear(o.p);
}

static void check_all_pairs(uint64_t r, size_t k) {
  oracle o;
  oracle_init_fermat(&o, r, k);
  size_t p = mpz_get_ui(o.p);
  uint64_t *all = new_vector(&o, p);
  mpz_t z;
  for (mpz_init(z); mpz_cmp(z, o.p) < 0; mpz_add_ui(z, z, 1)) element_of(&o, all + mpz_get_ui(z) * k, z);
  for (size_t i = 0; i < p * p; i++) check_pair(&o, all + i / p * k, all + i % p * k);
  mpz_clears(z, o.p, NULL);
  free(all);
}

/* Radices on both sides of k*r^2 = (p1*p2 - 1)/2, where the third prime comes in. */
static void check_third_prime_limit(size_t k) {
  mpz_t limit;
  mpz_init_set_ui(limit, 4179340454199820289u);
  mpz_mul_ui(limit, limit, 2485986994308513793u);
  mpz_fdiv_q_ui(limit, limit, 2 * k);
  mpz_sqrt(limit, limit);
  for (uint64_t step = 0; step < 4; step++) check_ring(mpz_get_ui(limit) + step, k);
  mpz_clear(limit);
}

static void aligns_roots(const oracle *o, const bpas_field *f) {
  if (!o->r) return;
  uint64_t *g = new_vector(o, 1), *expected = new_vector(o, 1);
  for (unsigned long n = 1; n <= 4096; n *= 2) {
    /* The default root is aligned, so the j of its 7th power is the inverse of 7. */
    unsigned long order = n < 2 * o->k ? n : 2 * o->k, j = 1;
    while ((7 * j - 1) % order) j++;
    OK(bpas_root_of_unity(f, g, n));
    power_of(o, g, g, 7);
    power_of(o, expected, g, j);
    CHECK(BigPrimeFieldPrimitiveRootOfUnity((sfixn)n, (sfixn)o->r, (int)o->k, (sfixn *)g) == (sfixn *)g);
    CHECK(same(o, g, expected, 1));
    mpz_t shift;
    mpz_init(shift);
    mpz_ui_pow_ui(shift, o->r, 2 * o->k / order);
    power_of(o, g, g, n / order);
    CHECK(holds(o, g, shift));
    mpz_clear(shift);
  }
  free(g), free(expected);
}

int main(void) {
  const uint64_t papers[][2] = {{BIT(63) + BIT(53), 2},  {0 - BIT(50), 4},        {BIT(63) + BIT(34), 8},
                                {BIT(62) + BIT(36), 16}, {BIT(62) + BIT(56), 32}, {BIT(63) - BIT(40), 64},
                                {0 - BIT(28), 128},      {BIT(59) + BIT(16), 8},  {BIT(58) + BIT(10), 16},
                                {BIT(56) + BIT(21), 32}};
  const uint64_t radices[] = {2, 3, 10, BIT(32), BIT(63) - 1, UINT64_MAX};
  const size_t digits[] = {1, 2, 3, 8, 33, 256};
  for (size_t i = 0; i < COUNT(papers); i++) check_ring(papers[i][0], papers[i][1]);
  for (size_t i = 0; i < COUNT(radices); i++)
    for (size_t j = 0; j < COUNT(digits); j++) check_ring(radices[i], digits[j]);
  check_ring(1000, 600);
  check_third_prime_limit(1);
  check_third_prime_limit(16);
  /* Where the products change from one division a digit to their general forms. */
  for (size_t k = 2; k <= 128; k *= 2)
    for (uint64_t step = 0; step < 2; step++) {
      check_ring(4 * k - step, k);
      check_ring(UINT64_MAX / (k + 1) + step, k);
      check_ring(UINT64_MAX / (k + 2) + step, k);
    }
  check_ring(15 * BIT(57) - 1, 2);
  check_third_prime_limit(2);
  check_all_pairs(2, 4);
  check_all_pairs(3, 3);
  check_all_pairs(4, 4);
  in_each_field(aligns_roots);
  return 0;
}
