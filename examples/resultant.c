/* The exact resultant of two integer polynomials, from one large prime and with no Chinese remaindering. */

#include <bpas/native.h>

#include <stdlib.h>

static void check(bpas_status status) {
  if (status == BPAS_OK) return;
  fprintf(stderr, "%s\n", bpas_last_error());
  exit(EXIT_FAILURE);
}

/* At least the logarithm of the Euclidean norm. */
static size_t norm_bits(mpz_t *a, size_t n) {
  mpz_t sum;
  mpz_init(sum);
  for (size_t i = 0; i < n; i++) mpz_addmul(sum, a[i], a[i]);
  size_t bits = (mpz_sizeinbase(sum, 2) + 1) / 2;
  mpz_clear(sum);
  return bits;
}

/* For polynomials that are not constant and have no leading zero. */
static void resultant(mpz_t *out, mpz_t *a, size_t na, mpz_t *b, size_t nb) {
  /* Hadamard's bound on Sylvester's determinant, and a bit for its sign. No coefficient vanishes modulo such
   * a prime. */
  bpas_field *field;
  check(bpas_field_choose(&field, (nb - 1) * norm_bits(a, na) + (na - 1) * norm_bits(b, nb) + 1,
                          2 * (na + nb)));
  size_t k = bpas_field_words(field);
  uint64_t *x = calloc(na + nb, k * sizeof *x);
  if (!x) exit(EXIT_FAILURE);
  check(bpas_from_mpz_vector(field, x, a, na));
  check(bpas_from_mpz_vector(field, x + na * k, b, nb));
  check(bpas_poly_resultant(field, x, x, na, x + na * k, nb));
  check(bpas_to_mpz_vector_balanced(field, out, x, 1));
  free(x);
  bpas_field_free(field);
}

int main(void) {
  enum { NA = 13, NB = 10 };
  mpz_t a[NA], b[NB], result[1];
  for (long i = 0; i < NA; i++) mpz_init_set_si(a[i], i * i * i - 700);
  for (long i = 0; i < NB; i++) mpz_init_set_si(b[i], 41 - (7 * i * i) % 101);
  mpz_init(result[0]);
  resultant(result, a, NA, b, NB);
  /* Sylvester's determinant, by elimination over the rationals, is the same. */
  gmp_printf("%Zd\n", result[0]); /* Prints: -2531718564777162568220989450856890053686812033024 */
  return 0;
}
