/* The native calls: (1 + X)^255 modulo a prime of 473 bits, by one transform there and one back.
 *
 * Prints: 255 choose 127 = 2884329411724603169044874178931143443870105850987581016304218283632259375395
 */

#include <bpas/native.h>
#include <stdlib.h>

enum { K = 8, N = 256 };

static void check(bpas_status status) {
  if (status == BPAS_OK) return;
  fprintf(stderr, "%s\n", bpas_last_error());
  exit(EXIT_FAILURE);
}

int main(void) {
  static uint64_t x[N][K] = {{1}, {1}};
  bpas_field *field;
  bpas_plan *plan;
  mpz_t z;
  mpz_init_set_ui(z, N - 1);

  check(bpas_field_new_fermat(&field, (1ull << 59) + (1ull << 16), K));
  check(bpas_plan_new(&plan, field, N, NULL));
  check(bpas_fft(plan, x[0], N));
  check(bpas_pow(field, x[0], x[0], z, N));
  check(bpas_ifft(plan, x[0], N));
  check(bpas_to_mpz(field, z, x[127]));
  gmp_printf("255 choose 127 = %Zd\n", z);

  mpz_clear(z);
  bpas_plan_free(plan);
  bpas_field_free(field);
  return 0;
}
