/* The exact resultant of two polynomials over the integers. */

#include <bpas/native.h>

int main(void) {
  enum { NA = 13, NB = 10 };
  mpz_t a[NA], b[NB], result;
  for (long i = 0; i < NA; i++) mpz_init_set_si(a[i], i * i * i - 700);
  for (long i = 0; i < NB; i++) mpz_init_set_si(b[i], 41 - (7 * i * i) % 101);
  mpz_init(result);
  if (bpas_poly_resultant_mpz(result, a, NA, b, NB) != BPAS_OK) return puts(bpas_last_error());
  /* Sylvester's determinant, by elimination over the rationals, is the same. */
  gmp_printf("%Zd\n", result); /* Prints: -2531718564777162568220989450856890053686812033024 */
  return 0;
}
