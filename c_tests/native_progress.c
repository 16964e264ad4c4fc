/* The progress callback: where it runs, what it may do, and that each long call can be stopped. */

#include "support/check.h"

#include <fenv.h>
#include <pthread.h>

enum { N = 400 };

static bpas_field *field;
static uint64_t a[N], out[2 * N];
static size_t lengths[N], count;

typedef struct {
  pthread_t caller;
  size_t reports;
  int verdict, is_inside;
} watcher;

static int report(void *context, const char *stage, size_t done, size_t total) {
  watcher *w = context;
  const uint64_t quadratic[] = {0, 1, 1};
  uint64_t roots[2];
  size_t found;
  volatile double one = 1, tiny = 1e-30;
  CHECK(pthread_equal(w->caller, pthread_self()) && !w->is_inside && *stage && (total == 0 || done <= total));
  CHECK(one + tiny > one);
  w->is_inside = 1;
  CHECK(bpas_poly_roots(field, roots, NULL, &found, quadratic, 3) == BPAS_OK && found == 2);
  w->is_inside = 0;
  w->reports++;
  return w->verdict;
}

static void *factor_elsewhere(void *status) {
  *(bpas_status *)status = bpas_poly_factor(field, out, lengths, NULL, &count, a, N);
  return NULL;
}

#define STOPS(call) (w.reports = 0, CHECK((call) == BPAS_ERR_CANCELLED && w.reports == 1))

int main(void) {
  static uint64_t expected[2 * N];
  const uint64_t square[] = {1, 0, 1}, even[] = {1, 1, 2};
  watcher w = {pthread_self(), 0, 1, 0};
  bpas_field *fermat, *ring, *next = NULL;
  bpas_divisor *d;
  bpas_status status;
  pthread_t other;
  mpz_t e, z[N], result[N];
  int divides = 7;
  OK(bpas_set_num_threads(3));
  OK(bpas_field_new_word(&field, ((uint64_t)1 << 61) - 1));
  OK(bpas_field_new_fermat(&fermat, 6, 4));
  for (size_t i = 0; i < N; i++) a[i] = i * i * i + 1, mpz_init_set_ui(z[i], a[i]), mpz_init(result[i]);
  OK(bpas_divisor_new(&d, field, a, N));
  mpz_init_set_ui(e, 16);
  OK(bpas_field_new_modulus(&ring, e));
  mpz_ui_pow_ui(e, 3, 1000);

  CHECK(fesetround(FE_UPWARD) == 0);
  bpas_set_progress_callback(report, &w);
  STOPS(bpas_poly_powmod(d, out, a, N - 1, e));
  STOPS(bpas_poly_compose_mod(d, out, a, N, a, N - 1));
  STOPS(bpas_poly_roots(field, out, lengths, &count, a, N));
  STOPS(bpas_poly_factor(field, out, lengths, NULL, &count, a, N));
  STOPS(bpas_poly_resultant(ring, out, square, 3, even, 3));
  STOPS(bpas_field_next(&next, fermat, 2));
  STOPS(bpas_poly_divides_mpz(&divides, result, z, N, z, N));
  STOPS(bpas_poly_gcd_mpz(result, &count, z, N, z + 1, 50));
  STOPS(bpas_poly_resultant_mpz(result[0], z, 30, z + 1, 20));
  STOPS(bpas_poly_taylor_shift_mpz(result, z, N, z[0]));
  CHECK(names(bpas_last_error(), "bpas_poly_taylor_shift_mpz(", "callback"));
  CHECK(!next && !count && !lengths[0] && divides == 7 && !mpz_sgn(result[0]) && !memcmp(out, expected, sizeof out));

  CHECK(pthread_create(&other, NULL, factor_elsewhere, &status) == 0 && pthread_join(other, NULL) == 0);
  CHECK(status == BPAS_OK && w.reports == 1);
  memcpy(expected, out, sizeof out);
  memset(out, 0, sizeof out);
  w.verdict = 0;
  OK(bpas_poly_factor(field, out, lengths, NULL, &count, a, N));
  CHECK(w.reports > 20 && !memcmp(out, expected, sizeof out) && fegetround() == FE_UPWARD);

  w.verdict = 1;
  bpas_set_progress_callback(NULL, NULL);
  OK(bpas_poly_roots(field, out, lengths, &count, a, N));
  return 0;
}
