/* The transform of X is the list of the powers of omega. GMP is called too, so its link flags are needed. */

#include <bpas.h>

enum { K = 8, N = 256 };

int main(void) {
  static uint64_t x[N][K] = {{0}, {1}};
  bpas_field *field;
  bpas_plan *plan;
  mpz_t p, omega, power, value;
  mpz_inits(p, omega, power, value, NULL);
  if (bpas_field_new_fermat(&field, (1ull << 59) + (1ull << 16), K) || bpas_plan_new(&plan, field, N, NULL) ||
      bpas_fft(plan, x[0], N) || bpas_field_modulus(field, p) || bpas_to_mpz(field, omega, x[1])) {
    fprintf(stderr, "%s\n", bpas_last_error());
    return 1;
  }
  for (int i = 0; i < N; i++) {
    mpz_powm_ui(power, omega, i, p);
    if (bpas_to_mpz(field, value, x[i]) || mpz_cmp(value, power)) return 2;
    if (i > 0 && mpz_cmp_ui(value, 1) == 0) return 3;
  }
  return 0;
}
