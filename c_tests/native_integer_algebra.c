/* The algebra over the integers from C: overlaps, padding, and refusals that leave the outputs alone. */

#include "support/check.h"

#include <bpas/native.h>

enum { ROOM = 8, UNTOUCHED = -99 };

static mpz_t a[ROOM], b[ROOM], out[ROOM];

static void set(mpz_t *z, size_t count, const long *values) {
  for (size_t i = 0; i < ROOM; i++) mpz_set_si(z[i], i < count ? values[i] : UNTOUCHED);
}

static int holds(mpz_t *z, size_t count, const long *values) {
  for (size_t i = 0; i < ROOM; i++)
    if (mpz_cmp_si(z[i], i < count ? values[i] : UNTOUCHED)) return 0;
  return 1;
}

#define COUNTED(...) sizeof((long[]){__VA_ARGS__}) / sizeof(long), (long[]){__VA_ARGS__}

static void division(void) {
  int divides = -1;
  set(a, COUNTED(-6, 2, 4, 0)), set(b, COUNTED(3, 2)), set(out, 0, NULL);
  CHECK(bpas_poly_divides_mpz(&divides, NULL, a, 4, b, 2) == BPAS_OK && divides == 1);
  CHECK(bpas_poly_divides_mpz(&divides, out, b, 2, a, 3) == BPAS_OK && divides == 0);
  CHECK(bpas_poly_divides_mpz(&divides, out, a, 3, b, 1) == BPAS_OK && divides == 0);
  CHECK(bpas_poly_divides_mpz(&divides, out, NULL, 0, b, 2) == BPAS_OK && divides == 1);
  divides = -1;
  CHECK(bpas_poly_divides_mpz(&divides, out, a, 4, a, 4) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(bpas_poly_divides_mpz(&divides, out, a, 4, NULL, 0) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(bpas_poly_divides_mpz(NULL, out, a, 4, b, 2) == BPAS_ERR_NULL);
  CHECK(divides == -1 && holds(out, 0, NULL));
  CHECK(bpas_poly_divides_mpz(&divides, a + 1, a, 4, b, 2) == BPAS_OK && divides == 1);
  CHECK(holds(a, COUNTED(-6, -2, 2, 0)));
}

static void gcd_and_resultant(void) {
  size_t length = 99;
  set(a, COUNTED(12, -4, -8, 0)), set(b, COUNTED(18, 12)), set(out, 0, NULL);
  CHECK(bpas_poly_gcd_mpz(out, NULL, a, 4, b, 2) == BPAS_ERR_NULL);
  CHECK(bpas_poly_gcd_mpz(out, &length, a, SIZE_MAX, b, 2) == BPAS_ERR_LIMIT);
  CHECK(bpas_poly_resultant_mpz(out[0], a, 4, NULL, 2) == BPAS_ERR_NULL);
  CHECK(length == 99 && holds(out, 0, NULL));
  CHECK(bpas_poly_gcd_mpz(NULL, &length, NULL, 0, NULL, 0) == BPAS_OK && length == 0);
  CHECK(bpas_poly_gcd_mpz(a, &length, a, 4, b, 2) == BPAS_OK && length == 2);
  CHECK(holds(a, COUNTED(6, 4, 0, 0)));
  set(b, COUNTED(1, 0, 1));
  CHECK(bpas_poly_resultant_mpz(b[1], a, 4, b, 3) == BPAS_OK && holds(b, COUNTED(1, 52, 1)));
}

static void shifts(void) {
  set(a, COUNTED(-2, 0, 1, 0)), set(out, 0, NULL);
  CHECK(bpas_poly_taylor_shift_mpz(out, a, 4, NULL) == BPAS_ERR_NULL && holds(out, 0, NULL));
  CHECK(bpas_poly_taylor_shift_mpz(a, a, 4, a[0]) == BPAS_OK && holds(a, COUNTED(2, -4, 1, 0)));

  /* Modulo 3, (X + 1)^4 is X^4 + X^3 + X + 1. */
  bpas_field *field;
  uint64_t x[] = {0, 0, 0, 0, 1}, three = 3;
  CHECK(bpas_field_new_word(&field, 3) == BPAS_OK);
  CHECK(bpas_poly_taylor_shift(field, x, x, 5, &three) == BPAS_ERR_NON_CANONICAL && x[0] == 0);
  CHECK(bpas_poly_taylor_shift(field, x, x, 5, x + 4) == BPAS_OK);
  CHECK(x[0] == 1 && x[1] == 1 && x[2] == 0 && x[3] == 1 && x[4] == 1);
  bpas_field_free(field);
}

static void products(void) {
  for (unsigned long exponent = 3; exponent < 1000000; exponent *= 23) {
    mpz_t borrowed;
    mpz_ui_pow_ui(a[0], 3, exponent), mpz_ui_pow_ui(b[0], 7, exponent), mpz_neg(b[0], b[0]);
    mpz_mul(out[1], a[0], b[0]), mpz_mul(out[2], out[1], out[1]), mpz_mul(out[3], out[2], b[0]);
    CHECK(bpas_mul_mpz(out[0], a[0], b[0]) == BPAS_OK && mpz_cmp(out[0], out[1]) == 0);
    CHECK(bpas_mul_mpz(out[0], out[0], out[0]) == BPAS_OK && mpz_cmp(out[0], out[2]) == 0);
    mpz_roinit_n(borrowed, mpz_limbs_read(out[0]), (mp_size_t)mpz_size(out[0]));
    CHECK(bpas_mul_mpz(out[0], b[0], borrowed) == BPAS_OK && mpz_cmp(out[0], out[3]) == 0);
  }
  CHECK(bpas_mul_mpz(out[0], a[0], NULL) == BPAS_ERR_NULL && mpz_cmp(out[0], out[3]) == 0);
}

int main(void) {
  for (size_t i = 0; i < ROOM; i++) mpz_inits(a[i], b[i], out[i], NULL);
  division();
  gcd_and_resultant();
  shifts();
  products();
  for (size_t i = 0; i < ROOM; i++) mpz_clears(a[i], b[i], out[i], NULL);
  return 0;
}
