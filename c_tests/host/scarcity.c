/* However little memory is left, a native call succeeds or reports so with its output untouched. Each try
 * runs in a child that has used up its heap and may map only so much more. */

#include "address_limit.h"

enum { K = 8, N = 1 << 13, SUCCEEDED = 0, REFUSED = 10 };

static oracle o;
static bpas_field *field, *mersenne;
static bpas_plan *plan;
static uint64_t *x, *y, *residues;
static mpz_t *factors, *results;
static char *text;

static bpas_status transform(void) { return bpas_fft(plan, y, N); }
static bpas_status invert_transform(void) { return bpas_ifft(plan, y, N); }
static bpas_status batch(void) { return bpas_fft_batch(plan, y, N, 2); }
static bpas_status multiply(void) { return bpas_mul(field, y, y + K, x, N); }
static bpas_status invert(void) { return bpas_inv(field, y, x, N); }
static bpas_status product(void) { return bpas_poly_mul(field, y, x, 3000, x + K, 1500); }
static bpas_status gmp_product(void) { return bpas_poly_mul(mersenne, y, residues, 4000, residues, 3000); }

static bpas_status series(void) { return bpas_poly_inv_series(field, y, 1500, x, 1500); }
static bpas_status divide(void) { return bpas_poly_divrem(field, y, y + N * K, x, 1500, x + K, 600); }
static bpas_status interpolate(void) { return bpas_poly_interpolate(field, y, x, x + K, 300); }

static bpas_status extended_gcd(void) {
  size_t length;
  return bpas_poly_xgcd(field, y, &length, y + 1000 * K, y + 2000 * K, x, 300, x + 300 * K, 280);
}

static bpas_status odd_length(void) {
  bpas_plan *fresh;
  bpas_status status = bpas_plan_new_general(&fresh, field, 3 << 10, NULL, x, 0);
  return status == BPAS_OK ? bpas_ifft(fresh, y, 3 << 10) : status;
}

static bpas_status negacyclic(void) { return bpas_poly_mul_negacyclic(field, y, x, x + K, 4096); }
static bpas_status parse(void) { return bpas_from_decimal(field, y, text, N); }
static bpas_status print(void) { return bpas_to_decimal(field, (char *)y, 2 * N * K * sizeof *y, x, N / 2); }

/* Sweeps compare y, so a word of each integer goes there. The integers start at zero, without limbs. */
static bpas_status show_results(bpas_status status) {
  for (size_t i = 0; i < N; i++) y[i] ^= mpz_getlimbn(results[i], 3);
  return status;
}

static bpas_status to_integers(void) { return show_results(bpas_to_mpz_vector(field, results, x, N)); }

static bpas_status integer_product(void) {
  return show_results(bpas_poly_mul_mpz(results, factors, N / 4, factors + 1, N / 4));
}

static bpas_status from_nothing(void) {
  bpas_field *f;
  bpas_plan *fresh;
  bpas_status status = bpas_field_new_fermat(&f, R8, K);
  if (status == BPAS_OK) status = bpas_plan_new(&fresh, f, N, NULL);
  return status == BPAS_OK ? bpas_fft(fresh, y, N) : status;
}

static void sweep(const char *name, bpas_status (*call)(void)) {
  size_t count = 2 * N, successes = 0, refusals = 0;
  uint64_t *before = copy_of(&o, y, count), *expected = new_vector(&o, count);
  FILE *file = tmpfile();

  /* In a child, so that every try finds the library without tables, threads or kept buffers. */
  pid_t child = fork_watched();
  if (child == 0) {
    OK(call());
    _exit(fwrite(y, K * sizeof *y, count, file) != count || fflush(file));
  }
  CHECK(exit_code(child) == 0 && fseek(file, 0, SEEK_SET) == 0);
  CHECK(fread(expected, K * sizeof *y, count, file) == count && fclose(file) == 0);

  for (size_t spare = 0; spare < BIT(24); spare += 16384 + spare / 4) {
    if ((child = fork_watched()) == 0) {
      use_up_the_heap(spare);
      bpas_status status = call();
      CHECK(status == BPAS_OK || (status == BPAS_ERR_MEMORY && strstr(bpas_last_error(), "out of memory")));
      CHECK(same(&o, y, status == BPAS_OK ? expected : before, count));
      _exit(status == BPAS_OK ? SUCCEEDED : REFUSED);
    }
    int code = exit_code(child);
    if (code != SUCCEEDED && code != REFUSED) fprintf(stderr, "%s with %zu bytes: exit %d\n", name, spare, code);
    CHECK(code == SUCCEEDED || code == REFUSED);
    code == SUCCEEDED ? successes++ : refusals++;
  }
  CHECK(successes > 0 && refusals > 0);
  free(before);
  free(expected);
}

#define SWEEP(call) sweep(#call, call)

int main(void) {
  oracle_init_binary(&o, "0x7fffffffffffffffffffffffffffffff");
  mersenne = oracle_field(&o);
  residues = random_vector(&o, 4000);
  oracle_init_fermat(&o, R8, K);
  field = oracle_field(&o);
  OK(bpas_plan_new(&plan, field, N, NULL));
  x = new_vector(&o, N);
  for (size_t i = 0; i < N * K; i++) x[i] = 1 + random_word() % (R8 - 1);
  y = random_vector(&o, 2 * N);
  factors = new_integers(N);
  results = new_integers(N);
  char *end = text = malloc(bpas_decimal_size(field, N) + 1);
  for (size_t i = 0; i < N; i++) {
    value_of(&o, factors[i], x + i * K);
    end += gmp_sprintf(end, "%Zd ", factors[i]);
  }
  OK(bpas_set_num_threads(4));
  grow_the_stack();
  SWEEP(transform);
  SWEEP(invert_transform);
  SWEEP(batch);
  SWEEP(multiply);
  SWEEP(invert);
  SWEEP(product);
  SWEEP(gmp_product);
  SWEEP(series);
  SWEEP(divide);
  SWEEP(interpolate);
  SWEEP(extended_gcd);
  SWEEP(odd_length);
  SWEEP(negacyclic);
  SWEEP(parse);
  SWEEP(print);
  SWEEP(to_integers);
  SWEEP(integer_product);
  SWEEP(from_nothing);
  return 0;
}
