/* Short polynomials modulo a word and over the integers, which C calls take on paths of their own. */

#include "support/oracle.h"

enum { MOST = 130 };

static const size_t LENGTHS[] = {1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 33, 64, 65, 128, 129};

/* The first and last coefficients are units. With `largest`, all are m - 1. */
static uint64_t *operand(const oracle *o, size_t n, int largest) {
  uint64_t *x = random_vector(o, n);
  mpz_t z, divisor;
  mpz_inits(z, divisor, NULL);
  for (size_t i = 0; i < n; i++) {
    mpz_gcd_ui(divisor, o->p, x[i]);
    mpz_set_si(z, -1);
    if (largest || ((i == 0 || i == n - 1) && mpz_cmp_ui(divisor, 1) != 0)) element_of(o, x + i, z);
  }
  mpz_clears(z, divisor, NULL);
  return x;
}

/* Whether the first n coefficients of a * b + c are those of `expected`, where c has nc. */
static int is_sum(const oracle *o, const uint64_t *expected, size_t n, const uint64_t *a, size_t na,
                  const uint64_t *b, size_t nb, const uint64_t *c, size_t nc) {
  mpz_t sum, left;
  mpz_inits(sum, left, NULL);
  int equal = 1;
  for (size_t place = 0; place < n; place++) {
    mpz_set_ui(sum, place < nc ? c[place] : 0);
    for (size_t i = place < nb ? 0 : place + 1 - nb; i < na && i <= place; i++) {
      mpz_set_ui(left, a[i]);
      mpz_addmul_ui(sum, left, b[place - i]);
    }
    equal &= holds(o, expected + place, sum);
  }
  mpz_clears(sum, left, NULL);
  return equal;
}

static int is_canonical(const oracle *o, const uint64_t *x, size_t n) {
  for (size_t i = 0; i < n; i++)
    if (mpz_cmp_ui(o->p, x[i]) <= 0) return 0;
  return 1;
}

static void jobs(const oracle *o, const bpas_field *f, size_t na, size_t nb, int largest) {
  uint64_t *a = operand(o, na, largest), *b = operand(o, nb, largest), out[2 * MOST + 2], rest[MOST];
  const uint64_t one[MOST] = {1};
  OK(bpas_poly_mul(f, out, a, na, b, nb));
  CHECK(is_sum(o, out, na + nb - 1, a, na, b, nb, NULL, 0));
  const size_t counts[] = {1, nb, na + nb + 1};
  for (size_t i = 0; i < COUNT(counts); i++) {
    memset(out, 0xff, sizeof out);
    OK(bpas_poly_mullow(f, out, counts[i], a, na, b, nb));
    CHECK(is_sum(o, out, counts[i], a, na, b, nb, NULL, 0) && out[counts[i]] == UINT64_MAX);
  }
  OK(bpas_poly_inv_series(f, out, na, b, nb));
  CHECK(is_canonical(o, out, na) && is_sum(o, one, na, out, na, b, nb, NULL, 0));
  const size_t nq = na < nb ? 0 : na - nb + 1;
  OK(bpas_poly_divrem(f, out, rest, a, na, b, nb));
  CHECK(is_canonical(o, out, nq) && is_canonical(o, rest, nb - 1) && is_sum(o, a, na, out, nq, b, nb, rest, nb - 1));

  OK(bpas_poly_evaluate(f, out, a, na, b, nb < 4 ? nb : 4));
  mpz_t value;
  mpz_init(value);
  for (size_t point = 0; point < nb && point < 4; point++) {
    mpz_set_ui(value, 0);
    for (size_t i = na; i-- > 0;) mpz_mul_ui(value, value, b[point]), mpz_add_ui(value, value, a[i]);
    CHECK(holds(o, out + point, value));
  }
  mpz_clear(value);
  free(a);
  free(b);
}

/* The modulus itself is no residue, wherever it stands, and the outputs stay as they were. */
static void refusals(const oracle *o, const bpas_field *f, size_t n) {
  uint64_t *a = operand(o, n, 0), *b = operand(o, 2, 0), out[MOST + 2] = {7}, rest[2] = {7};
  a[n - 1] = mpz_get_ui(o->p);
  CHECK(bpas_poly_mul(f, out, a, n, b, 2) == BPAS_ERR_NON_CANONICAL);
  CHECK(bpas_poly_mullow(f, out, 1, b, 2, a, n) == BPAS_ERR_NON_CANONICAL);
  CHECK(bpas_poly_inv_series(f, out, 1, a, n) == BPAS_ERR_NON_CANONICAL);
  CHECK(bpas_poly_divrem(f, out, rest, a, n, b, 2) == BPAS_ERR_NON_CANONICAL);
  CHECK(bpas_poly_evaluate(f, out, a, n, b, 1) == BPAS_ERR_NON_CANONICAL);
  CHECK(bpas_poly_evaluate(f, out, b, 2, a, n) == BPAS_ERR_NON_CANONICAL);
  a[n - 1] = b[0] = b[1] = 0;
  CHECK(bpas_poly_divrem(f, out, rest, a, n, b, 2) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(bpas_poly_inv_series(f, out, 2, b, 2) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(out[0] == 7 && rest[0] == 7);
  free(a);
  free(b);
}

/* The moduli lie on both sides of each size at which sums of 2, 4 or 16 terms change their reduction. */
static void modulo_words(void) {
  const unsigned bits[] = {2, 30, 31, 32, 60, 62, 63, 64};
  for (size_t i = 0; i < 4 * COUNT(bits); i++) {
    oracle o;
    oracle_init_binary(&o, "1");
    mpz_mul_2exp(o.p, o.p, bits[i / 4]);
    if (i % 4 < 3) mpz_sub_ui(o.p, o.p, i % 4);
    else if (bits[i / 4] < 64) mpz_add_ui(o.p, o.p, 1);
    bpas_field *f;
    OK(bpas_field_new_modulus(&f, o.p));
    for (size_t j = 0; j < COUNT(LENGTHS) * COUNT(LENGTHS); j++) {
      const size_t na = LENGTHS[j / COUNT(LENGTHS)], nb = LENGTHS[j % COUNT(LENGTHS)];
      for (int largest = 0; largest < 2 && (na <= 17 || nb <= 17 || na == nb); largest++) jobs(&o, f, na, nb, largest);
    }
    for (size_t j = 0; j < COUNT(LENGTHS) && mpz_size(o.p) == 1; j++) refusals(&o, f, LENGTHS[j]);
    bpas_field_free(f);
    mpz_clear(o.p);
  }
}

/* Every coefficient has the largest size, so with one sign the sums reach their bound. */
static void integer_product(size_t na, size_t nb, const unsigned bits[2], int one_sign) {
  static mpz_t factors[2][MOST], out[2 * MOST], sum;
  static int is_ready;
  for (size_t i = 0; i < MOST && !is_ready; i++) mpz_inits(factors[0][i], factors[1][i], out[i], out[MOST + i], sum, NULL);
  is_ready = 1;
  for (int side = 0; side < 2; side++)
    for (size_t i = 0; i < (side ? nb : na); i++) {
      mpz_ui_pow_ui(factors[side][i], 2, bits[side]);
      mpz_sub_ui(factors[side][i], factors[side][i], 1);
      mpz_mul_si(factors[side][i], factors[side][i], one_sign ? 1 - 2 * side : (long)(random_word() % 3) - 1);
    }
  OK(bpas_poly_mul_mpz(out, factors[0], na, factors[1], nb));
  for (size_t place = 0; place < na + nb - 1; place++) {
    mpz_set_ui(sum, 0);
    for (size_t i = place < nb ? 0 : place + 1 - nb; i < na && i <= place; i++)
      mpz_addmul(sum, factors[0][i], factors[1][place - i]);
    CHECK(mpz_cmp(sum, out[place]) == 0);
  }
}

static void over_the_integers(void) {
  const unsigned bits[][2] = {{0, 64},  {1, 1},   {29, 30}, {30, 30},  {31, 31},  {31, 32},   {32, 32},
                              {62, 1},  {63, 1},  {63, 60}, {63, 63},  {65, 2},   {3, 700},   {6400, 6400},
                              {6401, 6401}};
  for (size_t i = 0; i < COUNT(bits); i++)
    for (size_t j = 0; j < COUNT(LENGTHS) * COUNT(LENGTHS); j++) {
      const size_t na = LENGTHS[j / COUNT(LENGTHS)], nb = LENGTHS[j % COUNT(LENGTHS)];
      for (int one_sign = 0; one_sign < 2 && (bits[i][1] < 100 || na * nb < 10); one_sign++)
        integer_product(na, nb, bits[i], one_sign);
    }
}

/* A constant factor that is also the first output, or borrows its limbs, is read before that changes. */
static void scaling_by_an_output(void) {
  mpz_t a[2], out[2], borrowed, expected;
  mpz_inits(a[0], a[1], out[0], out[1], expected, NULL);
  for (int borrows = 0; borrows < 2; borrows++) {
    mpz_ui_pow_ui(a[0], 3, 100);
    mpz_ui_pow_ui(a[1], 5, 100);
    mpz_ui_pow_ui(out[0], 7, 100);
    mpz_ui_pow_ui(expected, 35, 100);
    mpz_roinit_n(borrowed, mpz_limbs_read(out[0]), (mp_size_t)mpz_size(out[0]));
    OK(bpas_poly_mul_mpz(out, a, 2, borrows ? &borrowed : out, 1));
    CHECK(mpz_cmp(out[1], expected) == 0);
  }
  mpz_clears(a[0], a[1], out[0], out[1], expected, NULL);
}

int main(void) {
  modulo_words();
  over_the_integers();
  scaling_by_an_output();
  return 0;
}
