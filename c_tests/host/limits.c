/* The stated limits hold to the unit. What lies past them, or overflows, is refused with the cause before any
 * memory is read or taken. So are composites that fool a weaker test. */

#include "address_limit.h"

#include <limits.h>

static char message[512];

static void remember(const char *text) { snprintf(message, sizeof message, "%s", text); }

#define REFUSED(status, cause, call) CHECK((call) == BPAS_ERR_##status && names(bpas_last_error(), #call, cause))
#define HANDLED(cause, call) (*message = '\0', call, CHECK(names(message, #call, cause)))

/* It is aligned, and any access to it faults. */
#define NOWHERE ((void *)4096)

static void composites(void) {
  const char *numbers[] = {
      "9", "561", "2047", "5459", "5777", "1194649", "3215031751", "4294967297", "3825123056546413051",
      "18446744073709551615", "18446744073709551617", "318665857834031151167461", "3317044064679887385961981"};
  bpas_field *f = NULL;
  mpz_t z;
  mpz_init(z);
  for (size_t i = 0; i < COUNT(numbers); i++) {
    mpz_set_str(z, numbers[i], 10);
    REFUSED(NOT_PRIME, "composite", bpas_field_new_mpz(&f, z));
    if (!mpz_fits_ulong_p(z)) continue;
    REFUSED(NOT_PRIME, "composite", bpas_field_new_word(&f, mpz_get_ui(z)));
    REFUSED(NOT_PRIME, "composite", bpas_field_new_fermat(&f, mpz_get_ui(z) - 1, 1));
  }
  /* Every Fermat number passes the strong test to base 2. */
  for (size_t k = 32; k <= 256; k *= 2) REFUSED(NOT_PRIME, "composite", bpas_field_new_fermat(&f, 2, k));
  REFUSED(NOT_PRIME, "composite", bpas_field_new_fermat(&f, BIT(16), 2));

  /* A multiple of 3 of the largest size gets as far as the test. */
  mpz_ui_pow_ui(z, 2, BIT(20));
  mpz_sub_ui(z, z, 1);
  REFUSED(NOT_PRIME, "composite", bpas_field_new_mpz(&f, z));
  mpz_add_ui(z, z, 2);
  REFUSED(LIMIT, "1048577 bits", bpas_field_new_mpz(&f, z));
  REFUSED(LIMIT, "limit of 256", bpas_field_new_fermat(&f, 46, 512));
  REFUSED(LIMIT, "limit of 256", bpas_field_new_fermat(&f, R8, BIT(63)));
  REFUSED(ARGUMENT, "power of two", bpas_field_new_fermat(&f, R8, SIZE_MAX));
  CHECK(f == NULL);
}

static void native_lengths(const bpas_field *f) {
  const size_t lengths[] = {BIT(35) + 1, BIT(58), BIT(61), BIT(61) + 1, BIT(63), SIZE_MAX};
  bpas_plan *plan, *out = NULL;
  OK(bpas_plan_new(&plan, f, 16, NULL));
  for (size_t i = 0; i < COUNT(lengths); i++) {
    size_t n = lengths[i];
    if (n & (n - 1)) REFUSED(LENGTH, "power of two", bpas_plan_new(&out, f, n, NULL));
    else REFUSED(LIMIT, "too large", bpas_plan_new(&out, f, n, NULL));
    REFUSED(LENGTH, "plan's length", bpas_fft(plan, NOWHERE, n));
    REFUSED(LIMIT, "too large", bpas_ifft_batch(plan, NOWHERE, 16, n));
    REFUSED(LIMIT, "too large", bpas_mul(f, NOWHERE, NOWHERE, NOWHERE, n));
    REFUSED(LIMIT, "too large", bpas_inv(f, NOWHERE, NOWHERE, n));
    REFUSED(LIMIT, "too large", bpas_poly_mul(f, NOWHERE, NOWHERE, n, NOWHERE, n));
    REFUSED(LIMIT, "too large", bpas_poly_mul(f, NOWHERE, NOWHERE, 1, NOWHERE, n));
    REFUSED(LIMIT, "too large", bpas_poly_mul_negacyclic(f, NOWHERE, NOWHERE, NOWHERE, n));
    REFUSED(LIMIT, "too large", bpas_from_mpz_vector(f, NOWHERE, NOWHERE, n));
    REFUSED(LIMIT, "too large", bpas_to_mpz_vector(f, NOWHERE, NOWHERE, n));
    REFUSED(LIMIT, "too large", bpas_to_decimal(f, NOWHERE, SIZE_MAX, NOWHERE, n));
    if (n > BIT(38)) REFUSED(LIMIT, "too large", bpas_poly_mul_mpz(NOWHERE, NOWHERE, n, NOWHERE, n));
  }
  CHECK(out == NULL);
  /* The longest vector gets as far as the test of its pointer. */
  REFUSED(NULL, "NULL", bpas_neg(f, NULL, NULL, BIT(35)));
  OK(bpas_set_num_threads(1024));
  REFUSED(LIMIT, "limit of 1024", bpas_set_num_threads(1025));
  CHECK(bpas_num_threads() == 1024);
}

static void int_lengths(const bpas_field *f) {
  const int bad[][2] = {{16, 8}, {16, 16}, {16, INT_MAX}, {16, -1}, {16, INT_MIN}, {-16, 2}, {INT_MIN, 1}, {0, 1}};
  usfixn64 omega[8] = {0, 1};
  montgomery_triple triple;
  mpz_t p;
  mpz_init(p);
  OK(bpas_field_modulus(f, p));
  OK(bpas_select_field(f));
  init_montgomery_triple(&triple, 4179340454199820289);
  bpas_set_error_handler(remember);
  for (size_t i = 0; i < COUNT(bad); i++) {
    int K = bad[i][0], e = bad[i][1];
    char cause[32];
    snprintf(cause, sizeof cause, "%d", K == 16 ? e : K);
    HANDLED(cause, DFT_general(NOWHERE, K, e, omega));
    HANDLED(cause, DFT_general_big_elements(NOWHERE, K, e, R8, p, omega, 0, 0, 0));
    HANDLED(cause, DFT_general_small_elements(NOWHERE, K, e, &triple, 1));
    HANDLED(cause, DFT_general_gmp(NOWHERE, K, e, p, p, 0));
  }
  HANDLED("-1", addition_big_elements(NOWHERE, NOWHERE, -1, R8));
  HANDLED("-1", DFT_16_big_elements(-1, NOWHERE, 8, R8, 0));
  HANDLED("-1", stride_permutation_big_elements(NOWHERE, NOWHERE, -1, -1, 1, 8));
  HANDLED("too large", stride_permutation_big_elements(NOWHERE, NOWHERE, INT_MAX, INT_MAX, INT_MAX, 8));
}

int main(void) {
  bpas_field *f;
  limit_address_space(mapped_bytes() + BIT(26));
  OK(bpas_field_new_fermat(&f, R8, 8));
  composites();
  native_lengths(f);
  int_lengths(f);
  return 0;
}
