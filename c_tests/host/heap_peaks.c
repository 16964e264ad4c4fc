/* Usage: heap_peaks NATIVE_H
 * Each time a native call takes the heap to a new peak, a child process is forked in which the heap ends just below
 * that peak. There the call must give its result all the same, or BPAS_ERR_MEMORY with its outputs untouched.
 * A new call needs one SWEEP line, and the test fails while NATIVE_H has a call that returns a status and has none. */

#include "job.h"

#include <errno.h>
#include <malloc.h>
#include <sys/mman.h>

enum { N = 96, MAX_WORDS = 8, SUCCEEDED = 0, REFUSED = 10 };

/* The functions below take the place of glibc's, for libbpas and GMP too. */
void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t), __libc_free(void *);

static enum { COUNTING, FORKING, LIMITED } mode;
static long live, peak, requests;
static const char *current;

/* What the processes of one sweep tell each other. */
static struct {
  uint64_t untouched, expected;
  size_t peaks, refusals;
} *shared;

static int admits(size_t size, void *replaced) {
  long level = live + (long)size - (long)malloc_usable_size(replaced);
  requests++;
  if (mode == COUNTING || level <= peak) return 1;
  if (mode == LIMITED) return errno = ENOMEM, 0;
  peak = level;
  mode = COUNTING;
  pid_t child = fork_watched();
  if (child == 0) return mode = LIMITED, peak--, errno = ENOMEM, 0;
  int code = exit_code(child);
  if (code != SUCCEEDED && code != REFUSED) fprintf(stderr, "%s, peak %ld: exit %d\n", current, level, code), _exit(1);
  shared->peaks++, shared->refusals += code == REFUSED;
  mode = FORKING;
  return 1;
}

static void *counted(void *block) { return live += (long)malloc_usable_size(block), block; }

void *malloc(size_t size) { return admits(size, NULL) ? counted(__libc_malloc(size)) : NULL; }
void *calloc(size_t n, size_t size) { return admits(n * size, NULL) ? counted(__libc_calloc(n, size)) : NULL; }
void free(void *block) { live -= (long)malloc_usable_size(block), __libc_free(block); }

void *realloc(void *block, size_t size) {
  if (!admits(size, block)) return NULL;
  live -= (long)malloc_usable_size(block);
  return counted(__libc_realloc(block, size));
}

int posix_memalign(void **block, size_t alignment, size_t size) {
  return admits(size, NULL) && (*block = counted(__libc_memalign(alignment, size))) ? 0 : ENOMEM;
}

/* Every output of a swept call is one of these. */
static struct {
  uint64_t x[4 * N * MAX_WORDS], y[N * MAX_WORDS], z[N * MAX_WORDS];
  size_t length;
  char text[N * 20 * MAX_WORDS];
} out;
static mpz_t *integers;
static bpas_field *new_field;
static bpas_plan *new_plan;
static bpas_divisor *new_divisor;

static uint64_t digest_of_outputs(void) {
  uint64_t digest = 4 * !new_divisor + 2 * !new_field + !new_plan, word;
  for (size_t i = 0; i < sizeof out; i += sizeof word) {
    memcpy(&word, (char *)&out + i, sizeof word);
    digest = (digest ^ digest >> 29 ^ word) * 0x9e3779b97f4a7c15;
  }
  for (size_t i = 0; i < 2 * N; i++) digest = digest * 3 + mpz_fdiv_ui(integers[i], 1000000007);
  return digest;
}

static int is_reference;
static char swept[1 << 15];

/* True in two children in turn: one that notes the result, and one that forks at each peak. Each finds the library
 * as cold as this process has left it. */
static int enter(const char *call) {
  current = call;
  CHECK(strlen(swept) + strlen(call) < sizeof swept);
  strcat(swept, call);
  shared->untouched = digest_of_outputs();
  for (is_reference = 1; is_reference >= 0; is_reference--) {
    pid_t child = fork_watched();
    if (child == 0) return peak = live, mode = is_reference ? COUNTING : FORKING, 1;
    check_at(exit_code(child) == SUCCEEDED, call, __FILE__, __LINE__);
  }
  return 0;
}

static void leave(bpas_status status) {
  int is_limited = mode == LIMITED;
  mode = COUNTING;
  if (is_reference) shared->expected = digest_of_outputs();
  CHECK(status == BPAS_OK || (is_limited && status == BPAS_ERR_MEMORY));
  CHECK(digest_of_outputs() == (status == BPAS_OK ? shared->expected : shared->untouched));
  _exit(status == BPAS_OK ? SUCCEEDED : REFUSED);
}

#define SWEEP(call) (enter(#call) ? leave(call) : (void)0)

static void in_every_ring(const oracle *o, const bpas_field *f) {
  uint64_t *a = new_vector(o, N), *b = new_vector(o, N), *x = out.x;
  mpz_t *z = new_integers(N);
  static char text[sizeof out.text];
  for (size_t i = 0; i < N; i++) {
    mpz_ui_pow_ui(z[i], 7, 400 + i), element_of(o, a + i * o->k, z[i]);
    mpz_ui_pow_ui(z[i], 5, 500 + i * i % 89), element_of(o, b + i * o->k, z[i]);
  }
  OK(bpas_to_decimal(f, text, sizeof text, a, N));
  bpas_release_memory();

  SWEEP(bpas_field_modulus(f, integers[0]));
  SWEEP(bpas_from_mpz(f, x, z[0]));
  SWEEP(bpas_to_mpz(f, integers[0], a));
  SWEEP(bpas_from_mpz_vector(f, x, z, N));
  SWEEP(bpas_to_mpz_vector(f, integers, a, N));
  SWEEP(bpas_to_mpz_vector_balanced(f, integers, a, N));
  SWEEP(bpas_from_decimal(f, x, text, N));
  SWEEP(bpas_to_decimal(f, out.text, sizeof out.text, a, N));
  SWEEP(bpas_add(f, x, x + o->k, b, N));
  SWEEP(bpas_sub(f, x, a, x, N));
  SWEEP(bpas_mul(f, x, a, b, N));
  SWEEP(bpas_neg(f, x, x + o->k, N));
  SWEEP(bpas_inv(f, x, a, N));
  SWEEP(bpas_scale(f, x, a, b, N));
  SWEEP(bpas_pow(f, x, a, z[0], 2));
  SWEEP(bpas_poly_mul(f, x, a, N, b, N));
  SWEEP(bpas_poly_mul(f, x, a, N, b, 3));
  SWEEP(bpas_poly_mullow(f, x, N, a, N, b, N));
  SWEEP(bpas_poly_mul_cyclic(f, x, a, b, 64));
  SWEEP(bpas_poly_mul_negacyclic(f, x, a, b, N));
  SWEEP(bpas_poly_inv_series(f, x, N, a, N));
  SWEEP(bpas_poly_divrem(f, x, out.y, a, N, b, N / 2));
  SWEEP(bpas_poly_gcd(f, x, &out.length, a, N, b, N / 2));
  SWEEP(bpas_poly_xgcd(f, x, &out.length, out.y, out.z, a, N, b, N / 2));
  SWEEP(bpas_poly_resultant(f, x, a, N, b, N / 2));
  SWEEP(bpas_poly_subresultants(f, x, a, N, b, 25));
  SWEEP(bpas_poly_taylor_shift(f, x, a, N, b));
  SWEEP(bpas_poly_evaluate(f, x, b, N, a, N));
  SWEEP(bpas_poly_interpolate(f, x, a, b, N));
  SWEEP(bpas_poly_from_roots(f, x, a, N));
  SWEEP(bpas_poly_roots(f, x, (size_t *)out.y, &out.length, b, 9));
  SWEEP(bpas_poly_factor(f, x, (size_t *)out.y, (size_t *)out.z, &out.length, b, 13));
  SWEEP(bpas_divisor_new(&new_divisor, f, b, N / 2));
  bpas_divisor *d;
  OK(bpas_divisor_new(&d, f, b, N / 2));
  bpas_release_memory();
  mpz_set_si(z[1], -1000);
  SWEEP(bpas_poly_rem(d, x, a, N));
  SWEEP(bpas_poly_mulmod(d, x, a, N, b, N));
  SWEEP(bpas_poly_powmod(d, x, b + o->k, N / 2, z[1]));
  SWEEP(bpas_poly_compose_mod(d, x, b, N / 4, a, N));
  bpas_divisor_free(d), bpas_release_memory();
  free(a), free(b), free_integers(z, N);
}

/* 192 divides p - 1. */
static void in_prime_fields(const oracle *o, const bpas_field *f) {
  uint64_t *x = out.x, coset[MAX_WORDS] = {3};
  bpas_plan *plan, *general;
  OK(bpas_plan_new(&plan, f, 128, NULL));
  OK(bpas_plan_new_general(&general, f, 192, NULL, coset, 0));
  SWEEP(bpas_field_new_mpz(&new_field, o->p));
  SWEEP(bpas_root_of_unity(f, x, 128));
  SWEEP(bpas_root_of_any_order(f, x, 192));
  SWEEP(bpas_plan_new(&new_plan, f, 1024, NULL));
  SWEEP(bpas_plan_new_general(&new_plan, f, 192, NULL, coset, 0));
  SWEEP(bpas_fft(plan, x, 128));
  SWEEP(bpas_ifft(plan, x, 128));
  SWEEP(bpas_ifft(general, x, 192));
  SWEEP(bpas_fft_batch(general, x, 192, 2));
  SWEEP(bpas_ifft_batch(plan, x, 128, 3));
  in_every_ring(o, f);
}

static void once(const bpas_field *fermat) {
  mpz_t *z = new_integers(N);
  for (size_t i = 0; i < N; i++) mpz_ui_pow_ui(z[i], 7, 200 + i);
  SWEEP(bpas_set_num_threads(0));
  SWEEP(bpas_field_new_fermat(&new_field, R16, 16));
  SWEEP(bpas_field_new_word(&new_field, 998244353));
  SWEEP(bpas_field_new_modulus(&new_field, z[0]));
  SWEEP(bpas_field_choose(&new_field, 1000, 1024));
  SWEEP(bpas_field_next(&new_field, fermat, 1024));
  SWEEP(bpas_mul_pow_r(fermat, out.x, out.x + 8, 3, N));
  SWEEP(bpas_poly_mul_mpz(integers, z, N, z, N));
  SWEEP(bpas_poly_mul_mpz(integers, z, 3, z, 2));
  SWEEP(bpas_poly_resultant_mpz(integers[0], z, 9, z + N - 8, 8));
  SWEEP(bpas_poly_taylor_shift_mpz(integers, z, 30, z[0]));
  mpz_t *multiple = new_integers(N);
  for (size_t i = 0; i < N; i++) mpz_add_ui(z[i], z[i], i * i);
  CHECK(bpas_poly_mul_mpz(multiple, z, 20, z + 30, 20) == BPAS_OK);
  CHECK(bpas_poly_mul_mpz(multiple + 40, z, 20, z + 60, 20) == BPAS_OK);
  SWEEP(bpas_poly_divides_mpz((int *)&out.length, integers, multiple, 39, z, 20));
  SWEEP(bpas_poly_gcd_mpz(integers, &out.length, multiple, 39, multiple + 40, 39));
  SWEEP(bpas_mul_mpz(integers[0], z[0], z[1]));
  mpz_pow_ui(z[0], z[0], 400);
  SWEEP(bpas_mul_mpz(integers[0], z[0], z[0]));
}

static void every_call_is_swept(const char *header) {
  char line[256], name[128];
  FILE *file = fopen(header, "r");
  CHECK(file);
  while (fgets(line, sizeof line, file)) {
    if (sscanf(line, "enum bpas_status %100[a-z0-9_]", name) != 1) continue;
    check_at(strstr(swept, strcat(name, "(")) != NULL, name, header, 0);
  }
  CHECK(fclose(file) == 0);
}

/* Handles and messages must not use up the library's reserve, and a short call needs no heap at all. */
static void with_no_heap(const bpas_field *f) {
  peak = live, mode = LIMITED;
  for (int i = 0; i < 5000; i++) {
    CHECK(bpas_field_new_word(&new_field, 998244353) == BPAS_ERR_MEMORY);
    CHECK(bpas_fft(NULL, NULL, 1) == BPAS_ERR_NULL);
  }
  long before = requests;
  OK(bpas_neg(f, out.y, out.x, 4));
  OK(bpas_add(f, out.y, out.x, out.x, 4));
  CHECK(requests == before);
  mode = COUNTING;
}

int main(int argc, char **argv) {
  const char *const primes[] = {"0xffffffff00000001",
                                "0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001"};
  oracle o;
  shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  CHECK(argc == 2 && shared != MAP_FAILED);
  OK(bpas_set_num_threads(1));
  integers = new_integers(2 * N);
  for (size_t i = 0; i < COUNT(out.x); i++) out.x[i] = i + 1;

  oracle_init_fermat(&o, R8, 8);
  bpas_field *f = oracle_field(&o);
  once(f);
  in_prime_fields(&o, f);
  with_no_heap(f);
  for (size_t i = 0; i < COUNT(primes); i++) oracle_init_binary(&o, primes[i]), in_prime_fields(&o, oracle_field(&o));
  /* A modulus without roots of unity takes other paths. It is prime, so that every inverse exists. */
  oracle_init_binary(&o, "0x7fffffffffffffffffffffffffffffff");
  OK(bpas_field_new_modulus(&f, o.p));
  in_every_ring(&o, f);

  every_call_is_swept(argv[1]);
  printf("%zu peaks, %zu refusals\n", shared->peaks, shared->refusals);
  return shared->refusals == 0;
}
