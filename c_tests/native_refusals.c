/* Bad input to a native call gets its status and a message with the call and the cause, and no output
 * changes. */

#include "support/oracle.h"

enum { K = 8, N = 256 };
static const uint64_t R = BIT(59) + BIT(16);

/* Every output of every call below. */
static struct {
  bpas_field *field;
  bpas_plan *plan;
  uint64_t x[2 * N * K];
} out, before;

#define REFUSED(status, cause, call)               \
  do {                                             \
    before = out;                                  \
    CHECK((call) == BPAS_ERR_##status);            \
    CHECK(names(bpas_last_error(), #call, cause)); \
    CHECK(memcmp(&before, &out, sizeof out) == 0); \
  } while (0)

static void moduli(mpz_t z) {
  REFUSED(NOT_PRIME, "composite", bpas_field_new_fermat(&out.field, R + 2, K));
  REFUSED(NOT_PRIME, "composite", bpas_field_new_fermat(&out.field, 2, 32));
  REFUSED(NOT_PRIME, "composite", bpas_field_new_fermat(&out.field, 3, 2));
  REFUSED(NOT_PRIME, "odd prime", bpas_field_new_fermat(&out.field, 0, 2));
  REFUSED(NOT_PRIME, "odd prime", bpas_field_new_fermat(&out.field, 1, 2));
  REFUSED(ARGUMENT, "k = 0", bpas_field_new_fermat(&out.field, R, 0));
  REFUSED(ARGUMENT, "k = 6", bpas_field_new_fermat(&out.field, R, 6));
  REFUSED(LIMIT, "k = 512", bpas_field_new_fermat(&out.field, R, 512));
  REFUSED(NULL, "out", bpas_field_new_fermat(NULL, R, K));
  REFUSED(NOT_PRIME, "561", bpas_field_new_word(&out.field, 561));
  REFUSED(NOT_PRIME, "odd prime", bpas_field_new_word(&out.field, 2));
  REFUSED(NULL, "out", bpas_field_new_word(NULL, 257));
  mpz_ui_pow_ui(z, 2, 128);
  mpz_add_ui(z, z, 1);
  REFUSED(NOT_PRIME, "composite", bpas_field_new_mpz(&out.field, z));
  mpz_set_si(z, -7);
  REFUSED(NOT_PRIME, "negative", bpas_field_new_mpz(&out.field, z));
  REFUSED(NULL, "p is NULL", bpas_field_new_mpz(&out.field, NULL));
}

static void lengths_and_roots(const bpas_field *f, const bpas_field *small, const bpas_plan *plan) {
  uint64_t omega[K];
  REFUSED(LENGTH, "length 0", bpas_plan_new(&out.plan, f, 0, NULL));
  REFUSED(LENGTH, "length 24", bpas_plan_new(&out.plan, f, 24, NULL));
  REFUSED(LENGTH, "divide", bpas_plan_new(&out.plan, small, 512, NULL));
  REFUSED(LIMIT, "too large", bpas_plan_new(&out.plan, f, BIT(58), NULL));
  REFUSED(LENGTH, "divide", bpas_root_of_unity(small, out.x, 512));
  REFUSED(LENGTH, "power of two", bpas_root_of_unity(f, out.x, 3));
  OK(bpas_root_of_unity(f, omega, N));
  REFUSED(ROOT, "order 512", bpas_plan_new(&out.plan, f, 2 * N, omega));
  REFUSED(ROOT, "order 128", bpas_plan_new(&out.plan, f, N / 2, omega));
  omega[3] = R;
  REFUSED(NON_CANONICAL, "omega", bpas_plan_new(&out.plan, f, N, omega));
  REFUSED(LENGTH, "plan's length", bpas_fft(plan, out.x, N / 2));
  REFUSED(LENGTH, "plan's length", bpas_ifft(plan, out.x, 2 * N));
  REFUSED(LIMIT, "too large", bpas_fft_batch(plan, out.x, N, SIZE_MAX));
  REFUSED(LIMIT, "too large", bpas_add(f, out.x, out.x, out.x, SIZE_MAX));
  REFUSED(LIMIT, "too large", bpas_poly_mul(f, out.x, out.x, SIZE_MAX, out.x, 2));
  REFUSED(LIMIT, "threads", bpas_set_num_threads(SIZE_MAX));
  REFUSED(ARGUMENT, "Fermat", bpas_mul_pow_r(small, out.x, out.x, 1, 1));
}

static void digits(const bpas_field *f, const bpas_field *small, const bpas_plan *plan, mpz_t z) {
  uint64_t *x = out.x, *y = out.x + N * K, *last = x + (N - 1) * K;
  const uint64_t word = 257;
  /* r as the top digit is canonical only above zeros. */
  const uint64_t spoilt[][2] = {{0, R}, {3, UINT64_MAX}, {K - 1, R}, {K - 1, R + 1}};
  mpz_set_si(z, -3);
  for (size_t i = 0; i < COUNT(spoilt); i++) {
    last[spoilt[i][0]] = spoilt[i][1];
    REFUSED(NON_CANONICAL, "element 255", bpas_fft(plan, x, N));
    REFUSED(NON_CANONICAL, "element 255", bpas_ifft(plan, x, N));
    REFUSED(NON_CANONICAL, "element 255", bpas_fft_batch(plan, x, N, 2));
    REFUSED(NON_CANONICAL, "element 255", bpas_ifft_batch(plan, x, N, 2));
    REFUSED(NON_CANONICAL, "element 255 of a", bpas_add(f, y, x, y, N));
    REFUSED(NON_CANONICAL, "element 255 of b", bpas_sub(f, y, y, x, N));
    REFUSED(NON_CANONICAL, "element 255 of a", bpas_mul(f, x, x, y, N));
    REFUSED(NON_CANONICAL, "element 255", bpas_neg(f, y, x, N));
    REFUSED(NON_CANONICAL, "element 255", bpas_inv(f, y, x, N));
    REFUSED(NON_CANONICAL, "element 255", bpas_pow(f, y, x, z, N));
    REFUSED(NON_CANONICAL, "element 255", bpas_mul_pow_r(f, y, x, 1, N));
    REFUSED(NON_CANONICAL, "factor", bpas_scale(f, y, y, last, N));
    REFUSED(NON_CANONICAL, "element 255 of b", bpas_poly_mul(f, y, y, 1, x, N));
    REFUSED(NON_CANONICAL, "radix", bpas_to_mpz(f, z, last));
    last[spoilt[i][0]] = 1;
  }
  REFUSED(NON_CANONICAL, "modulus", bpas_neg(small, x, &word, 1));
  memset(last, 0, K * sizeof *last);
  REFUSED(NOT_INVERTIBLE, "element 255", bpas_inv(f, y, x, N));
  REFUSED(NOT_INVERTIBLE, "element 255", bpas_pow(f, y, x, z, N));
  CHECK(mpz_cmp_si(z, -3) == 0);
}

static void null_pointers(const bpas_field *f, const bpas_plan *plan, mpz_t z) {
  uint64_t *x = out.x;
  REFUSED(NULL, "field", bpas_add(NULL, x, x, x, 1));
  REFUSED(NULL, "out is", bpas_sub(f, NULL, x, x, 1));
  REFUSED(NULL, "a is", bpas_mul(f, x, NULL, x, 1));
  REFUSED(NULL, "b is", bpas_mul(f, x, x, NULL, 1));
  REFUSED(NULL, "a is", bpas_neg(f, x, NULL, 1));
  REFUSED(NULL, "out is", bpas_inv(f, NULL, x, 1));
  REFUSED(NULL, "c is", bpas_scale(f, x, x, NULL, 1));
  REFUSED(NULL, "e is", bpas_pow(f, x, x, NULL, 1));
  REFUSED(NULL, "field", bpas_mul_pow_r(NULL, x, x, 1, 1));
  REFUSED(NULL, "z is", bpas_from_mpz(f, x, NULL));
  REFUSED(NULL, "out is", bpas_from_mpz(f, NULL, z));
  REFUSED(NULL, "x is", bpas_to_mpz(f, z, NULL));
  REFUSED(NULL, "out is", bpas_to_mpz(f, NULL, x));
  REFUSED(NULL, "field", bpas_field_modulus(NULL, z));
  REFUSED(NULL, "omega is", bpas_root_of_unity(f, NULL, 2));
  REFUSED(NULL, "out is", bpas_plan_new(NULL, f, N, NULL));
  REFUSED(NULL, "field", bpas_plan_new(&out.plan, NULL, N, NULL));
  REFUSED(NULL, "plan", bpas_fft(NULL, x, N));
  REFUSED(NULL, "x is", bpas_ifft(plan, NULL, N));
  REFUSED(NULL, "b is", bpas_poly_mul(f, x, x, 1, NULL, 1));
  REFUSED(NULL, "out is", bpas_poly_mul(f, NULL, x, 1, x, 1));
  REFUSED(ARGUMENT, "aligned", bpas_fft(plan, (uint64_t *)((uintptr_t)x + 4), N));
  CHECK(bpas_field_words(NULL) == 0);
  bpas_field_free(NULL);
  bpas_plan_free(NULL);
}

int main(void) {
  bpas_field *f, *small;
  bpas_plan *plan;
  mpz_t z;
  mpz_init(z);
  OK(bpas_field_new_fermat(&f, R, K));
  OK(bpas_field_new_word(&small, 257));
  OK(bpas_plan_new(&plan, f, N, NULL));
  for (size_t i = 0; i < COUNT(out.x); i++) out.x[i] = i + 1;
  moduli(z);
  lengths_and_roots(f, small, plan);
  null_pointers(f, plan, z);
  digits(f, small, plan, z);
  bpas_plan_free(plan);
  bpas_field_free(f);
  bpas_field_free(small);
  mpz_clear(z);
  return 0;
}
