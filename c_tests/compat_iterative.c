/* fft_iter_main.h against the definitions, as BPAS's products call it: tables for 2n, and their second rows. */

#include "support/oracle.h"

#include "FFT/src/fft_iter_main.h"

typedef long long ll;
__extension__ typedef unsigned __int128 wide;

static ll times(ll a, ll b, ll p) { return (ll)((wide)a * (wide)b % (wide)p); }
static ll plain(ll a, const Prime_ptr *P) { return smallprimefield_convert_out(a, P); }

/* Whether y is c times the transform of x at omega, at some 40 points. */
static int is_multiple(const ll *y, const ll *x, int n, ll omega, ll c, ll p) {
  ll point = 1;
  for (int i = 0; i < n; i++, point = times(point, omega, p)) {
    if (n > 40 && i % (n / 40 | 1)) continue;
    ll sum = 0;
    for (int j = n; j--;) sum = (ll)(((wide)sum * (wide)point + (wide)x[j]) % (wide)p);
    if (y[i] != times(sum, c, p)) return 0;
  }
  return 1;
}

static void tables_and_transforms(ll p, int r) {
  const int n = 1 << r;
  const size_t bytes = n * sizeof(ll);
  Prime_ptr *P = smallprimefield_get_prime_constants(p);
  ll *T = calloc(4, bytes), *Ti = calloc(4, bytes), *w = malloc(2 * bytes), *x = malloc(bytes), *y = malloc(bytes);
  RootsTable2_spf(2 * n, r + 1, T, Ti, P);
  getNthRoots_inForm_spf(2 * n, w, P);
  CHECK(memcmp(w, T, 2 * bytes) == 0 && T[4 * n - 2] == 0 && Ti[4 * n - 2] == 0);
  ll omega = smallprimefield_PrimitiveRootofUnity(2 * n, P);
  for (int m = 2 * n, start = 0; m > 1; start += m, m /= 2, omega = times(omega, omega, p)) {
    ll power = 1;
    for (int j = 0; j < m; j++, power = times(power, omega, p))
      CHECK(plain(T[start + j], P) == power && times(plain(Ti[start + j], P), power, p) == 1);
  }

  ll *W = T + 2 * n, *Wi = Ti + 2 * n;
  for (int i = 0; i < n; i++) y[i] = x[i] = i % 3 ? (ll)(random_word() % (uint64_t)p) : p - 1;
  /* An operand is taken at its value. */
  if (r % 2) y[0] = -1;
  DFT_eff(n, r, y, W, P, 1024, w);
  CHECK(is_multiple(y, x, n, plain(W[1], P), 1, p));
  InvDFT_eff(n, r, y, Wi, P, 0, NULL, smallprimefield_inv(smallprimefield_convert_in(n, P), P));
  CHECK(memcmp(x, y, bytes) == 0);
  InvDFT_eff(n, r, y, Wi, P, 1024, w, smallprimefield_convert_in(5, P));
  CHECK(is_multiple(y, x, n, plain(Wi[1], P), 5, p));
  free(P), free(T), free(Ti), free(w), free(x), free(y);
}

static char message[512];
static void remember(const char *text) { snprintf(message, sizeof message, "%s", text); }

#define REFUSED(cause, call) (message[0] = 0, call, CHECK(names(message, #call, cause) && x[0] == 1 && x[1] == 2))

static void refusals(void) {
  Prime_ptr *P = smallprimefield_get_prime_constants(13), *composite = smallprimefield_get_prime_constants(561);
  ll x[16] = {1, 2};
  bpas_set_error_handler(remember);
  REFUSED("2^3", DFT_eff(4, 3, x, x, P, 1024, NULL));
  REFUSED("power of two", InverseRootsTable(6, x, x));
  REFUSED("W is NULL", DFT_eff(4, 2, x, NULL, P, 1024, NULL));
  REFUSED("A is NULL", InvDFT_eff(4, 2, NULL, x, P, 1024, NULL, 1));
  REFUSED("order 2", DFT_eff(2, 1, x, x, P, 1024, NULL));
  REFUSED("composite", DFT_eff(2, 1, x, x, composite, 1024, NULL));
  REFUSED("composite", RootsTable_spf(2, 1, x, composite));
  REFUSED("does not divide", RootsTable_spf(8, 3, x, P));
  REFUSED("n = -4", getNthRoots_inForm_spf(-4, x, P));
  free(P), free(composite);
}

int main(void) {
  const ll primes[] = {12289, 998244353, 0x3f00000000001, 4179340454199820289, 9198602238904238081};
  for (size_t i = 0; i < COUNT(primes); i++)
    for (int r = 1; r <= 11; r++) tables_and_transforms(primes[i], r);
  refusals();
  return 0;
}
