/* Sums, differences and products of one element have paths of their own, for each short length. */

#include "support/oracle.h"

static void single_elements(const oracle *o, const bpas_field *f) {
  bpas_status (*const calls[])(const bpas_field *, uint64_t *, const uint64_t *, const uint64_t *, size_t) = {
      bpas_add, bpas_sub, bpas_mul};
  void (*const expected[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {mpz_add, mpz_sub, mpz_mul};
  enum { N = 24 };
  uint64_t *x = random_vector(o, N), *out = new_vector(o, 1), *bad = new_vector(o, 1);
  mpz_t a, b;
  mpz_inits(a, b, NULL);
  for (long i = 0; i < 5; i++) mpz_set_si(a, i - 2), element_of(o, x + i * o->k, a);
  for (size_t i = 0; i < o->k; i++) bad[i] = o->r ? o->r + 1 : mpz_getlimbn(o->p, (mp_size_t)i);
  for (size_t call = 0; call < COUNT(calls); call++) {
    for (size_t pair = 0; pair < N * N; pair++) {
      const uint64_t *first = x + pair / N * o->k, *second = x + pair % N * o->k;
      value_of(o, a, first), value_of(o, b, second), expected[call](a, a, b);
      OK(calls[call](f, out, first, second, 1));
      CHECK(holds(o, out, a));
    }
    CHECK(calls[call](f, out, bad, x, 1) == BPAS_ERR_NON_CANONICAL);
    CHECK(calls[call](f, out, x, bad, 1) == BPAS_ERR_NON_CANONICAL);
    CHECK(calls[call](f, NULL, x, x, 1) == BPAS_ERR_NULL && holds(o, out, a));
  }
  mpz_clears(a, b, NULL);
  free(x), free(out), free(bad);
}

int main(void) {
  in_each_field(single_elements);
  /* Primes that barely reach their top limb, and that nearly fill it. */
  for (unsigned long bits = 64; bits <= 640; bits += bits % 64 ? 1 : 63) {
    char text[256];
    oracle o;
    mpz_t p;
    mpz_init(p);
    mpz_ui_pow_ui(p, 2, bits + bits % 2);
    if (bits % 2) mpz_sub_ui(p, p, 100000);
    mpz_nextprime(p, p);
    oracle_init_binary(&o, mpz_get_str(text, 10, p));
    bpas_field *f = oracle_field(&o);
    single_elements(&o, f);
    bpas_field_free(f);
    mpz_clears(p, o.p, NULL);
  }
  return 0;
}
