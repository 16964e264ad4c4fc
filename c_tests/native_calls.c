/* Every native call on good input, in each kind of field, against GMP. */

#include "support/oracle.h"

static void describes_itself(const oracle *o, const bpas_field *f) {
  mpz_t p;
  mpz_init(p);
  OK(bpas_field_modulus(f, p));
  CHECK(mpz_cmp(p, o->p) == 0);
  CHECK(bpas_field_words(f) == o->k && bpas_field_radix(f) == o->r);
  CHECK(bpas_field_two_adicity(f) == mpz_scan1(p, 1));
  mpz_clear(p);
}

static void converts(const oracle *o, const bpas_field *f) {
  uint64_t *x = new_vector(o, 1);
  mpz_t z, back;
  mpz_inits(z, back, NULL);
  for (long multiple = -2; multiple <= 2; multiple++) {
    for (long offset = -2; offset <= 2; offset++) {
      mpz_set_si(back, offset);
      mpz_mul_si(z, o->p, multiple);
      mpz_add(z, z, back);
      OK(bpas_from_mpz(f, x, z));
      CHECK(holds(o, x, z));
      OK(bpas_to_mpz(f, back, x));
      mpz_mod(z, z, o->p);
      CHECK(mpz_cmp(back, z) == 0);
    }
  }
  mpz_clears(z, back, NULL);
  free(x);
}

/* Element i of out is z, after `statement` has run on z = a[i] and y = b[i]. */
#define EACH_IS(statement)              \
  for (size_t i = 0; i < n; i++) {      \
    value_of(o, z, a + i * o->k);       \
    value_of(o, y, b + i * o->k);       \
    statement;                          \
    CHECK(holds(o, out + i * o->k, z)); \
  }

static void computes_element_by_element(const oracle *o, const bpas_field *f) {
  const size_t n = 103;
  uint64_t *a = random_vector(o, n), *b = random_vector(o, n), *out = new_vector(o, n + 1);
  mpz_t z, y, e;
  mpz_inits(z, y, e, NULL);
  OK(bpas_add(f, out, a, b, n));
  EACH_IS(mpz_add(z, z, y));
  OK(bpas_sub(f, out, a, b, n));
  EACH_IS(mpz_sub(z, z, y));
  OK(bpas_mul(f, out, a, b, n));
  EACH_IS(mpz_mul(z, z, y));
  OK(bpas_neg(f, out, a, n));
  EACH_IS(mpz_neg(z, z));
  OK(bpas_mul(f, out, out, out, n));
  EACH_IS(mpz_mul(z, z, z));
  memcpy(out + o->k, b, n * o->k * sizeof *b);
  OK(bpas_sub(f, out, a, out + o->k, n));
  EACH_IS(mpz_sub(z, z, y));

  mpz_set_si(e, -12345);
  element_of(o, out + n * o->k, e);
  OK(bpas_scale(f, out, a, out + n * o->k, n));
  EACH_IS(mpz_mul(z, z, e));
  if (o->r) {
    OK(bpas_mul_pow_r(f, out, a, -12345, n));
    EACH_IS((mpz_set_ui(y, o->r), mpz_powm(y, y, e, o->p), mpz_mul(z, z, y)));
  }
  for (size_t i = 0; i < n; i++) a[i * o->k] += holds(o, a + i * o->k, o->p);
  OK(bpas_inv(f, out, a, n));
  EACH_IS(mpz_invert(z, z, o->p));
  OK(bpas_pow(f, out, a, e, n));
  EACH_IS(mpz_powm(z, z, e, o->p));
  OK(bpas_add(f, NULL, NULL, NULL, 0));
  mpz_clears(z, y, e, NULL);
  free(a), free(b), free(out);
}

static void transforms(const oracle *o, const bpas_field *f) {
  uint64_t *omega = new_vector(o, 1), *previous = new_vector(o, 1), *square = new_vector(o, 1);
  previous[0] = 1;
  for (size_t n = 1; n <= 1024; n *= 2) {
    OK(bpas_root_of_unity(f, omega, n));
    power_of(o, square, omega, 2);
    CHECK(same(o, square, previous, 1) && (n == 1 || !same(o, omega, previous, 1)));
    memcpy(previous, omega, o->k * sizeof *omega);

    uint64_t *x = random_vector(o, 3 * n), *y = copy_of(o, x, 3 * n);
    bpas_plan *plan;
    OK(bpas_plan_new(&plan, f, n, NULL));
    OK(bpas_fft(plan, y, n));
    CHECK(is_transform(o, y, x, n, omega));
    OK(bpas_ifft(plan, y, n));
    CHECK(same(o, y, x, 3 * n));
    bpas_plan_free(plan);

    power_of(o, omega, omega, 11);
    OK(bpas_plan_new(&plan, f, n, omega));
    OK(bpas_fft_batch(plan, y, n, 3));
    for (size_t i = 0; i < 3; i++) CHECK(is_transform(o, y + i * n * o->k, x + i * n * o->k, n, omega));
    OK(bpas_ifft_batch(plan, y, n, 3));
    CHECK(same(o, y, x, 3 * n));
    bpas_plan_free(plan);
    free(x), free(y);
  }
  free(omega), free(previous), free(square);
}

static void multiplies_polynomials(const oracle *o, const bpas_field *f) {
  const size_t lengths[][2] = {{1, 1}, {1, 9}, {5, 3}, {64, 65}, {65, 65}, {300, 20}};
  for (size_t i = 0; i < COUNT(lengths); i++) {
    size_t na = lengths[i][0], nb = lengths[i][1], n = na + nb - 1;
    uint64_t *out = random_vector(o, n), *a = copy_of(o, out, na), *b = random_vector(o, nb);
    OK(bpas_poly_mul(f, out, out, na, b, nb));
    CHECK(is_product(o, out, n, 0, a, na, b, nb));
    OK(bpas_poly_mul(f, NULL, a, na, NULL, 0));
    free(out), free(a), free(b);
  }
}

static void a_plan_outlives_its_field(void) {
  bpas_field *f;
  bpas_plan *plan;
  uint64_t x[] = {5, 7};
  OK(bpas_field_new_word(&f, 257));
  OK(bpas_plan_new(&plan, f, 2, NULL));
  bpas_field_free(f);
  OK(bpas_fft(plan, x, 2));
  CHECK(x[0] == 12 && x[1] == 255);
  bpas_plan_free(plan);
}

int main(void) {
  const char *backend = getenv("BPAS_BACKEND");
  CHECK(backend ? strcmp(bpas_backend(), backend) == 0 : strlen(bpas_backend()) > 0);
  OK(bpas_set_num_threads(3));
  CHECK(bpas_num_threads() == 3);
  in_each_field(describes_itself);
  in_each_field(converts);
  in_each_field(computes_element_by_element);
  in_each_field(transforms);
  in_each_field(multiplies_polynomials);
  a_plan_outlives_its_field();
  CHECK(strcmp(bpas_last_error(), "") == 0);
  return 0;
}
