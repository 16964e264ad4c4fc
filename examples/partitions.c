/* The partition numbers p(0..N), exactly. Their series is the inverse of Euler's pentagonal series
 * 1 - x - x^2 + x^5 + x^7 - ... */

#define _POSIX_C_SOURCE 200809L

#include <bpas/native.h>

#include <inttypes.h>
#include <stdlib.h>
#include <time.h>

static void stop(const char *cause) {
  fprintf(stderr, "partitions: %s\n", cause);
  exit(EXIT_FAILURE);
}

static void check(bpas_status status) {
  if (status != BPAS_OK) stop(bpas_last_error());
}

static uint64_t *zeros(const bpas_field *field, size_t n) {
  uint64_t *vector = calloc(n, bpas_field_words(field) * sizeof *vector);
  if (!vector) stop("out of memory");
  return vector;
}

/* p(n) is below exp(pi * sqrt(2n/3)), and so below 2^sqrt(14n). */
static size_t partition_bits(size_t n) {
  size_t bits = 0;
  while (bits * bits / 14 < n) bits++;
  return bits;
}

/* The first n terms: (-1)^j at the exponents j(3j - 1)/2 and j(3j + 1)/2. */
static uint64_t *pentagonal_series(const bpas_field *field, size_t n) {
  size_t k = bpas_field_words(field);
  uint64_t *series = zeros(field, n);
  mpz_t sign;
  mpz_init_set_si(sign, 1);
  for (size_t j = 0, place = 0; place < n; j++, place += 3 * j - 2) {
    check(bpas_from_mpz(field, series + place * k, sign));
    if (place + j < n) check(bpas_from_mpz(field, series + (place + j) * k, sign));
    mpz_neg(sign, sign);
  }
  mpz_clear(sign);
  return series;
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int main(int argc, char **argv) {
  const char *text = argc > 1 ? argv[1] : "100000";
  char *end;
  size_t n = strtoul(text, &end, 10);
  if (argc > 2 || *text < '0' || *text > '9' || *end) stop("expected one whole number, N");
  if (n > 19000000) stop("N is too large for the largest field");

  bpas_field *field;
  check(bpas_field_choose(&field, partition_bits(n), 2 * (n + 1)));
  size_t k = bpas_field_words(field);
  printf("field:    %" PRIu64 "^%zu + 1\n", bpas_field_radix(field), k);
  printf("back end: %s, threads: %zu\n", bpas_backend(), bpas_num_threads());

  double start = seconds();
  uint64_t *euler = pentagonal_series(field, n + 1);
  uint64_t *partitions = zeros(field, n + 1);
  check(bpas_poly_inv_series(field, partitions, n + 1, euler, n + 1));
  printf("time:     %.3f s for p(0..%zu)\n", seconds() - start, n);

  mpz_t last;
  mpz_init(last);
  check(bpas_to_mpz(field, last, partitions + n * k));
  printf("bits:     %zu\n", mpz_sizeinbase(last, 2));
  gmp_printf("p(%zu) = %Zd\n", n, last);

  mpz_clear(last);
  free(euler);
  free(partitions);
  bpas_field_free(field);
  return 0;
}
