/* GMP aborts when it cannot allocate. However large an operand, a native call asks it for nothing that does not
 * fit: it succeeds, or reports so. Each try runs in a child that may map only so much more. */

#include "address_limit.h"

enum { SUCCEEDED = 0, REFUSED = 10 };

static bpas_field *small, *large;
static uint64_t x[256], y[256];
static mpz_t huge, composite, *results;

static bpas_status reduce(void) { return bpas_from_mpz(small, y, huge); }
static bpas_status reduce_by_a_long_prime(void) { return bpas_from_mpz_vector(large, y, &huge, 1); }
static bpas_status long_exponent(void) { return bpas_pow(small, y, x, huge, 1); }
static bpas_status power(void) { return bpas_pow(large, y, x, composite, 1); }
static bpas_status invert(void) { return bpas_inv(large, y, x, 1); }
static bpas_status square(void) { return bpas_poly_mul_mpz(results, &huge, 1, &huge, 1); }

static bpas_status test_a_prime(void) {
  bpas_field *f;
  bpas_status status = bpas_field_new_mpz(&f, composite);
  return status == BPAS_ERR_NOT_PRIME ? BPAS_OK : status;
}

static void sweep(const char *name, bpas_status (*call)(void)) {
  int code = REFUSED;
  for (size_t spare = 0; code == REFUSED; spare += 8192 + spare / 8) {
    pid_t child = fork_watched();
    if (child == 0) {
      use_up_the_heap(spare);
      bpas_status status = call();
      CHECK(status == BPAS_OK || (status == BPAS_ERR_MEMORY && y[0] == 0));
      _exit(status == BPAS_OK ? SUCCEEDED : REFUSED);
    }
    code = exit_code(child);
    if (code != SUCCEEDED && code != REFUSED) fprintf(stderr, "%s with %zu bytes: exit %d\n", name, spare, code);
    CHECK(code == REFUSED ? spare < BIT(28) : code == SUCCEEDED && spare > 0);
  }
}

#define SWEEP(call) sweep(#call, call)

int main(void) {
  OK(bpas_field_new_word(&small, 257));
  OK(bpas_field_choose(&large, 16000, 1));
  results = new_integers(1);
  mpz_inits(huge, composite, NULL);
  mpz_ui_pow_ui(huge, 3, 1 << 22);
  /* With no small factor, so that the test gets as far as a power. */
  mpz_ui_pow_ui(composite, 1000003, 700);
  for (size_t i = 0; i < COUNT(x); i++) x[i] = 3 + i;
  grow_the_stack();
  SWEEP(reduce);
  SWEEP(reduce_by_a_long_prime);
  SWEEP(long_exponent);
  SWEEP(power);
  SWEEP(invert);
  SWEEP(square);
  SWEEP(test_a_prime);
  return 0;
}
