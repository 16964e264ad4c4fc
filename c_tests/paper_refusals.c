/* The error rule of calls without a status: one line and exit, or the handler with the data untouched. */

#define _POSIX_C_SOURCE 200809L
#define BPAS_NO_SHORT_NAMES

#include "support/child.h"

enum { K = 4, R = 4 };
/* This compiles only because the short names are hidden. */
enum { add, sub, multi };

/* Every output of every call below. Few of its digits are canonical. */
static sfixn x[64 * K], before[64 * K];
static char message[512];
static int failures;

static void remember(const char *text) {
  snprintf(message, sizeof message, "%s", text);
  failures++;
}

#define REFUSED(cause, call)                              \
  do {                                                    \
    failures = 0;                                         \
    call;                                                 \
    CHECK(failures == 1 && names(message, #call, cause)); \
    CHECK(memcmp(x, before, sizeof x) == 0);              \
  } while (0)

static void digit_calls(void) {
  REFUSED("k = 0", addition(x, x, 0, R));
  REFUSED("k = -1", BigPrimeFieldAddition(x, x, -1, R));
  REFUSED("r = 1", BigPrimeFieldSubtraction(x, x, K, 1));
  REFUSED("r = 0", FFTBasedMultiplication(x, x, K, 0));
  REFUSED("x is NULL", PolynomialMultiplication(NULL, x, K, R));
  REFUSED("y is NULL", IntegerMultiplication(x, NULL, K, R));
  REFUSED("y is NULL", BigPrimeFieldMultiplication(x, NULL, K, R));
  REFUSED("k = 0", MulPowR(x, 1, 0, R));
  CHECK(MulPowR(NULL, 1, K, R) == NULL && addition(x, NULL, K, R) == x);
  REFUSED("N = -8", BigPrimeFieldPrimitiveRootOfUnity(-8, R, K, x));
  REFUSED("N = 24", BigPrimeFieldPrimitiveRootOfUnity(24, R, K, x));
  REFUSED("order 512", BigPrimeFieldPrimitiveRootOfUnity(512, R, K, x));
}

static void word_calls(void) {
  usfixn64 *out = (usfixn64 *)x;
  REFUSED("r = 0", Rewrite(1, 1, 0, out, out + 1, out + 2));
  REFUSED("c is NULL", Rewrite(1, 1, R, out, out + 1, NULL));
  REFUSED("too small", LHC(16, 0, R, out, out + 1, out + 2));
  REFUSED("p2 = 0", CRT(3, 0, 1, 1, 1, 1, out, out + 1));
  REFUSED("p1*m1", CRT(3, 5, 1, 1, 1, 1, out, out + 1));
  REFUSED("composite", NegacyclicConvolution(x, x, 561, K));
  REFUSED("k = 0", NegacyclicConvolution(x, x, 257, 0));
  REFUSED("-1/257", MontgomeryMultiplication(1, 1, 257, 1));
  REFUSED("p = 256", getPp(256, 0));
  REFUSED("p = 0", covert_in(1, 0, 0));
  REFUSED("p = 1", covert_out(1, 1, 0));
}

static void transforms(void) {
  const sfixn radix[K] = {0, 1, 0, 0}, zero[K] = {0};
  bpas_field *f;
  REFUSED("bpas_select_field", DFT_general(x, 8, 1, radix));
  REFUSED("bpas_select_field", twiddle(x, 2, 2, radix));
  OK(bpas_field_new_fermat(&f, R, K));
  OK(bpas_select_field(f));
  bpas_field_free(f);
  REFUSED("m = -1", stride_permutation(x, -1, 2));
  REFUSED("A is NULL", stride_permutation(NULL, 2, 2));
  REFUSED("too large", stride_permutation(x, INT32_MAX, INT32_MAX));
  REFUSED("n = -2", twiddle(x, 2, -2, radix));
  REFUSED("omega_w is NULL", twiddle(x, 2, 2, NULL));
  REFUSED("overlap", DFT2(x, x + 1));
  REFUSED("order 16", DFT16(x, radix));
  REFUSED("x is NULL", DFT8(NULL, radix));
  REFUSED("order of omega", DFT_K(x, zero));
  REFUSED("order 64", DFT_general(x, 8, 2, radix));
  REFUSED("divide", DFT_general(x, 8, 3, radix));
  REFUSED("K = 6", DFT_general(x, 6, 1, radix));
  REFUSED("e = -1", DFT_general(x, 8, -1, radix));
  REFUSED("64^6", DFT_general(x, 64, 6, radix));
  REFUSED("order 4", FastConvolution(x, x, radix, 4));
  REFUSED("g is NULL", FastConvolution(x, NULL, radix, 8));
}

static void fail(void) { addition(x, x, -3, R); }

int main(void) {
  for (size_t i = 0; i < COUNT(x); i++) x[i] = before[i] = (sfixn)i + 7;
  CHECK(exits_with("addition: k = -3", fail));
  CHECK(bpas_set_error_handler(remember) == NULL);
  digit_calls();
  word_calls();
  transforms();
  CHECK(bpas_set_error_handler(NULL) == remember);
  CHECK(exits_with("addition: k = -3", fail));
  return 0;
}
