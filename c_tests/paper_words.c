/* The paper's word-sized algorithms against GMP, and its calling sequence for C. */

#include "support/oracle.h"

/* BPAS's symbol, which its callers declare for themselves. */
unsigned long long getPp(long long p);

static const uint64_t MODULI[] = {
    3, 257, 4179340454199820289u, 2485986994308513793u, BIT(63) - 25, 0 - (uint64_t)59};

static uint64_t edgy_word(uint64_t near) {
  const uint64_t words[] = {0, 1, near / 2, near - 1, near, UINT64_MAX, random_word(), random_word()};
  return words[random_word() % COUNT(words)];
}

static void set_pair(mpz_t z, uint64_t low, uint64_t high) {
  const uint64_t limbs[] = {low, high};
  mpz_import(z, 2, -1, sizeof low, 0, 0, limbs);
}

/* z is used up. */
static int is_split(mpz_t z, uint64_t r, const usfixn64 parts[3]) {
  return mpz_fdiv_q_ui(z, z, r) == parts[0] && mpz_fdiv_q_ui(z, z, r) == parts[1] &&
         mpz_cmp_ui(z, parts[2]) == 0;
}

static void splits(mpz_t z, uint64_t r) {
  uint64_t x = edgy_word(r), y = edgy_word(r);
  usfixn64 parts[3];
  Rewrite(x, y, r, &parts[0], &parts[1], &parts[2]);
  mpz_set_ui(z, x);
  mpz_mul_ui(z, z, y);
  CHECK(is_split(z, r, parts));
  LHC(y, x, r, &parts[0], &parts[1], &parts[2]);
  set_pair(z, x, y);
  CHECK(is_split(z, r, parts));
}

static void recombines(mpz_t z, uint64_t p1, uint64_t p2) {
  mpz_t a, b, m1, m2;
  mpz_inits(a, b, m1, m2, NULL);
  mpz_set_ui(a, p1);
  mpz_set_ui(b, p2);
  mpz_gcdext(z, m1, m2, a, b);
  mpz_mul(a, a, b);
  mpz_fdiv_q_2exp(a, a, 1);
  for (int round = 0; round < 40; round++) {
    /* b is the largest value that can come back, the least, or any between. */
    set_pair(z, edgy_word(p1), edgy_word(p2));
    mpz_mod(z, z, a);
    mpz_set(b, round < 4 ? a : z);
    if (round % 2) mpz_neg(b, b);
    /* Bezout's pair, or the two inverses as residues. */
    sfixn first = round & 2 ? mpz_get_si(m1) : (sfixn)mpz_fdiv_ui(m1, p2);
    sfixn second = round & 2 ? mpz_get_si(m2) : (sfixn)mpz_fdiv_ui(m2, p1);
    usfixn64 s0, s1;
    CRT(p1, p2, first, second, mpz_fdiv_ui(b, p1), mpz_fdiv_ui(b, p2), &s0, &s1);
    set_pair(z, s0, s1);
    mpz_fdiv_r_2exp(b, b, 128);
    CHECK(mpz_cmp(z, b) == 0);
  }
  mpz_clears(a, b, m1, m2, NULL);
}

/* a * b * 2^shift modulo p. */
static uint64_t product(mpz_t z, uint64_t a, uint64_t b, unsigned shift, uint64_t p) {
  mpz_set_ui(z, a);
  mpz_mul_ui(z, z, b);
  mpz_mul_2exp(z, z, shift);
  return mpz_fdiv_ui(z, p);
}

static void computes_in_montgomery_form(mpz_t z, uint64_t modulus) {
  sfixn p = (sfixn)modulus, R = (sfixn)product(z, 1, 1, 64, modulus), Pp = getPp(p, R);
  CHECK(modulus * (uint64_t)Pp == UINT64_MAX && (p < 0 || getPp(p) == (uint64_t)Pp));
  uint64_t x = edgy_word(modulus), y = edgy_word(modulus), c = MontgomeryMultiplication(x, y, modulus, Pp);
  CHECK(c < modulus && product(z, c, 1, 64, modulus) == product(z, x, y, 0, modulus));
  CHECK((uint64_t)MontMulModSpe_OPT3_AS_GENE_INLINE((sfixn)x, (sfixn)y, p, Pp) == c);

  x %= modulus, y %= modulus;
  sfixn a = covert_in((sfixn)x, p, R), b = covert_in((sfixn)y, p, R);
  CHECK((uint64_t)a == product(z, x, 1, 64, modulus));
  CHECK((uint64_t)covert_out(multi(a, b, p, R, Pp), p, R) == product(z, x, y, 0, modulus));
  mpz_set_ui(z, x);
  mpz_add_ui(z, z, y);
  CHECK((uint64_t)add((sfixn)x, (sfixn)y, p) == mpz_fdiv_ui(z, modulus));
  mpz_set_ui(z, x);
  mpz_sub_ui(z, z, y);
  CHECK((uint64_t)sub((sfixn)x, (sfixn)y, p) == mpz_fdiv_ui(z, modulus));
  if (p > 0) CHECK(covert_out(covert_in(-(sfixn)x, p, R), p, R) == (p - (sfixn)x) % p);
}

/* Also where q has no root of order 2k. */
static void convolves(uint64_t q, int k) {
  oracle o;
  oracle_init_binary(&o, "3");
  mpz_set_ui(o.p, q);
  uint64_t *x = random_vector(&o, k), *y = random_vector(&o, k);
  x[0] = y[k - 1] = UINT64_MAX;
  uint64_t *out = copy_of(&o, x, k);
  CHECK(NegacyclicConvolution((sfixn *)out, (sfixn *)y, (sfixn)q, k) == (sfixn *)out);
  CHECK(y[k - 1] == UINT64_MAX && is_product(&o, out, k, -1, x, k, y, k));
  mpz_clear(o.p);
  free(x), free(y), free(out);
}

static long calling_sequence(void) {
  long int p = 257, R = 1, Pp = getPp(p, R);
  long int a = covert_in(100, p, R), b = covert_in(576, p, R);
  a = add(a, b, p);
  a = sub(a, b, p);
  a = multi(a, b, p, R, Pp);
  return covert_out(a, p, R);
}

int main(void) {
  const uint64_t radices[] = {BIT(32), BIT(59) + BIT(16), BIT(63) + BIT(34), UINT64_MAX};
  const int lengths[] = {1, 2, 5, 8, 128, 256};
  mpz_t z;
  mpz_init(z);
  for (size_t round = 0; round < 2000; round++) {
    splits(z, radices[round % COUNT(radices)]);
    computes_in_montgomery_form(z, MODULI[round % COUNT(MODULI)]);
  }
  for (size_t i = 0; i < COUNT(MODULI); i++) {
    for (size_t j = 0; j < COUNT(MODULI); j++)
      if (i != j) recombines(z, MODULI[i], MODULI[j]);
    for (size_t j = 0; j < COUNT(lengths); j++) convolves(MODULI[i], lengths[j]);
  }
  recombines(z, UINT64_MAX, UINT64_MAX - 2);
  CHECK(calling_sequence() == 32);
  mpz_clear(z);
  return 0;
}
