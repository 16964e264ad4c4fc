/* An integer that is only read may borrow its limbs (mpz_roinit_n) from the output of the same call, be that a
 * vector or another integer. The result is that of a separate copy. */

#include "job.h"

enum { N = 200 };

static mpz_srcptr borrow(mpz_t view, mpz_srcptr z) {
  return mpz_roinit_n(view, mpz_limbs_read(z), mpz_sgn(z) * (mp_size_t)mpz_size(z));
}

static void vectors(const oracle *o, const bpas_field *f) {
  const size_t k = o->k;
  uint64_t *x = new_vector(o, N + 2), *base = new_vector(o, 2);
  mpz_t views[N], *copies = new_integers(N);
  for (size_t i = 0; i < (N + 2) * k; i++) x[i] = random_word();
  /* Of either sign, shorter and longer than p, and in part beyond the output. */
  for (size_t i = 0; i < N; i++) {
    mp_size_t size = 1 + (mp_size_t)(i % (k + 1));
    mpz_set(copies[i], mpz_roinit_n(views[i], x + (i * 37 % (N + 1)) * k, i % 3 ? size : -size));
  }
  OK(bpas_from_mpz_vector(f, x, views, N));
  for (size_t i = 0; i < N; i++) CHECK(holds(o, x + i * k, copies[i]));

  mpz_set(copies[0], mpz_roinit_n(views[0], x, -2 * (mp_size_t)k));
  OK(bpas_from_mpz(f, x, views[0]));
  CHECK(holds(o, x, copies[0]));

  base[0] = 2, base[k] = 3;
  mpz_set(copies[0], mpz_roinit_n(views[0], x, (mp_size_t)k));
  OK(bpas_pow(f, x, base, views[0], 2));
  for (size_t i = 0; i < 2; i++) {
    mpz_set_ui(copies[1], base[i * k]);
    mpz_powm(copies[1], copies[1], copies[0], o->p);
    CHECK(holds(o, x + i * k, copies[1]));
  }
  free_integers(copies, N), free(x), free(base);
}

static void integer_product(void) {
  mpz_t views[3], *z = new_integers(5);
  for (int i = 0; i < 3; i++) mpz_set_ui(z[i], i + 1), borrow(views[i], z[i]);
  OK(bpas_poly_mul_mpz(z, views, 3, views, 3));
  const unsigned long square[] = {1, 4, 10, 12, 9};
  for (int i = 0; i < 5; i++) CHECK(mpz_cmp_ui(z[i], square[i]) == 0);
  free_integers(z, 5);
}

/* `roomy` decides whether GMP moves the output's limbs or writes over them. */
static void modular(void (*call)(mpz_ptr, mpz_ptr, mpz_ptr), int roomy) {
  for (int as_modulus = 0; as_modulus < 2; as_modulus++) {
    mpz_t x, view, copy, expected, other;
    mpz_inits(x, copy, expected, other, NULL);
    mpz_ui_pow_ui(x, 3, 400), mpz_ui_pow_ui(other, 7, 230);
    mpz_realloc2(x, roomy ? 4096 : 640);
    mpz_set(copy, x), mpz_set(expected, x), borrow(view, x);
    call(expected, as_modulus ? other : copy, as_modulus ? copy : other);
    call(x, as_modulus ? other : view, as_modulus ? view : other);
    CHECK(mpz_cmp(x, expected) == 0);
    mpz_clears(x, copy, expected, other, NULL);
  }
}

static void digits(void) {
  usfixn64 x[2] = {1234, 0};
  mpz_t z;
  bigint_to_u64vector_radixbased_gmp(x, mpz_roinit_n(z, (mp_limb_t *)x, 1), 100, 2);
  CHECK(x[0] == 34 && x[1] == 12);
  mpz_init(z);
  mp_limb_t *limbs = mpz_limbs_write(z, 2);
  limbs[0] = 34, limbs[1] = 12;
  u64vector_to_radix_based_bigint_gmp(z, (usfixn64 *)limbs, 100, 2);
  CHECK(mpz_cmp_ui(z, 1234) == 0);
  mpz_clear(z);
}

int main(void) {
  in_each_field(vectors);
  integer_product();
  for (int roomy = 0; roomy < 2; roomy++) modular(add_gmp, roomy), modular(sub_gmp, roomy), modular(mult_gmp, roomy);
  digits();
  return 0;
}
