/* General plans, any modulus and the calls on polynomials, as C sees them: padding, NULL, overlap and
 * refusals. */

#include "support/oracle.h"

#define IS(array, ...) \
  CHECK(memcmp(array, (const uint64_t[]){__VA_ARGS__}, sizeof((const uint64_t[]){__VA_ARGS__})) == 0)

static void plans_on_cosets(void) {
  bpas_field *f;
  bpas_plan *plan = NULL;
  OK(bpas_field_new_word(&f, 13));
  const uint64_t zero = 0, two = 2, three = 3, five = 5;
  uint64_t x[4] = {1, 1, 0, 0}, root;
  /* 1 + X at 2 * 3^i, and at 2 * 5^i in bit-reversed order. */
  OK(bpas_plan_new_general(&plan, f, 3, &three, &two, 0));
  OK(bpas_fft(plan, x, 3));
  IS(x, 3, 7, 6);
  OK(bpas_ifft(plan, x, 3));
  bpas_plan_free(plan);
  OK(bpas_plan_new_general(&plan, f, 4, &five, &two, BPAS_BIT_REVERSED));
  OK(bpas_fft(plan, x, 4));
  IS(x, 3, 12, 11, 4);
  bpas_plan_free(plan);
  OK(bpas_root_of_any_order(f, &root, 3));
  CHECK(root == 3 || root == 9);

  CHECK(bpas_plan_new_general(&plan, f, 5, NULL, NULL, 0) == BPAS_ERR_LENGTH &&
        strstr(bpas_last_error(), "divide"));
  CHECK(bpas_plan_new_general(&plan, f, 6, &three, NULL, 0) == BPAS_ERR_ROOT);
  CHECK(bpas_plan_new_general(&plan, f, 3, NULL, &zero, 0) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(bpas_plan_new_general(&plan, f, 4, NULL, NULL, 2) == BPAS_ERR_ARGUMENT &&
        strstr(bpas_last_error(), "flags"));
  CHECK(bpas_plan_new_general(&plan, f, 3, NULL, NULL, BPAS_BIT_REVERSED) == BPAS_ERR_LENGTH);
  CHECK(bpas_plan_new(&plan, f, 3, NULL) == BPAS_ERR_LENGTH);
  bpas_field_free(f);
}

static void modulo_one_hundred(void) {
  bpas_field *f = NULL;
  bpas_plan *plan;
  mpz_t m;
  mpz_init_set_si(m, -100);
  CHECK(bpas_field_new_modulus(&f, m) == BPAS_ERR_ARGUMENT && !f);
  mpz_neg(m, m);
  OK(bpas_field_new_modulus(&f, m));
  CHECK(bpas_plan_new(&plan, f, 2, NULL) == BPAS_ERR_NOT_PRIME);

  const uint64_t a[] = {2, 3, 1, 0}, b[] = {3, 4, 1}, even[] = {2, 2}, points[] = {1, 2, 1};
  uint64_t g[4] = {7, 7, 7, 7}, s[3] = {7, 7, 7}, t[4] = {7, 7, 7, 7};
  size_t ng = 7;
  CHECK(bpas_poly_inv_series(f, g, 4, even, 2) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(bpas_poly_divrem(f, g, s, b, 3, a, 4) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(bpas_poly_xgcd(f, g, &ng, s, t, b, 3, even, 2) == BPAS_ERR_NOT_INVERTIBLE);
  CHECK(bpas_poly_xgcd(f, g, NULL, s, t, a, 4, b, 3) == BPAS_ERR_NULL);
  CHECK(bpas_poly_xgcd(f, g, &ng, s, NULL, a, 4, b, 3) == BPAS_ERR_NULL);
  CHECK(bpas_poly_interpolate(f, g, points, b, 3) != BPAS_OK && strstr(bpas_last_error(), "2"));
  CHECK(ng == 7 && s[0] == 7 && t[0] == 7);
  IS(g, 7, 7, 7, 7);

  /* (1 + X)(2 + X) and (1 + X)(3 + X). */
  OK(bpas_poly_xgcd(f, g, &ng, s, t, a, 4, b, 3));
  CHECK(ng == 2);
  IS(g, 1, 1, 0, 0);
  IS(s, 99, 0, 0);
  IS(t, 1, 0, 0, 0);
  OK(bpas_poly_gcd(f, NULL, &ng, NULL, 0, NULL, 0));
  CHECK(ng == 0);
  OK(bpas_poly_divrem(f, NULL, s, a, 4, b, 3));
  IS(s, 99, 99);
  OK(bpas_poly_divrem(f, s, NULL, a, 4, b, 3));
  IS(s, 1, 0);
  OK(bpas_poly_mullow(f, g, 4, b, 2, even, 2));
  IS(g, 6, 14, 8, 0);
  OK(bpas_poly_resultant(f, g, b, 1, a, 1));
  IS(g, 1);
  bpas_field_free(f);
  mpz_clear(m);
}

/* Each output takes the place of an input. */
static void overlaps(const oracle *o, const bpas_field *f) {
  const size_t n = 70, k = o->k;
  uint64_t *a = random_vector(o, 2 * n), *b = random_vector(o, n), *one = new_vector(o, n);
  uint64_t *points = new_vector(o, n), *wide = new_vector(o, 2 * n);
  one[0] = 1;
  memcpy(b, one, 8 * k);
  memcpy(b + (n - 1) * k, one, 8 * k);

  uint64_t *x = copy_of(o, b, n), *y = copy_of(o, a, 2 * n);
  OK(bpas_poly_inv_series(f, x, n, x, n));
  OK(bpas_poly_mul(f, wide, x, n, b, n));
  CHECK(is_product(o, wide, 2 * n - 1, 1, x, n, b, n) && same(o, wide, one, n));
  OK(bpas_poly_mullow(f, x, n, x, n, b, n));
  CHECK(same(o, x, one, n));

  OK(bpas_poly_divrem(f, y, y + (n + 1) * k, y, 2 * n, b, n));
  memcpy(wide, a, 2 * n * 8 * k);
  OK(bpas_sub(f, wide, wide, y + (n + 1) * k, n - 1));
  CHECK(is_product(o, wide, 2 * n, 1, y, n + 1, b, n));
  size_t ng;
  OK(bpas_poly_gcd(f, wide, &ng, wide, 2 * n, b, n));
  CHECK(ng == n && same(o, wide, b, n));

  uint64_t *omega = new_vector(o, 1);
  OK(bpas_root_of_unity(f, omega, 64));
  for (size_t i = 0; i < 64; i++) power_of(o, points + i * k, omega, i);
  memcpy(x, points, 64 * 8 * k);
  OK(bpas_poly_evaluate(f, x, a, 64, x, 64));
  CHECK(is_transform(o, x, a, 64, omega));
  OK(bpas_poly_interpolate(f, x, points, x, 64));
  CHECK(same(o, x, a, 64));
  free(a), free(b), free(one), free(points), free(wide), free(x), free(y), free(omega);
}

int main(void) {
  plans_on_cosets();
  modulo_one_hundred();
  in_each_field(overlaps);
  return 0;
}
