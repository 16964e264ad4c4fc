/* What lives in BPAS's headers and not in the library: layouts, macros, tables and helpers. */

#define _POSIX_C_SOURCE 200809L

#include "support/check.h"

#include <sys/wait.h>

#define AT(type, field, offset) CHECK(offsetof(type, field) == (offset))

static void layouts(void) {
  CHECK(sizeof(srgfn_prime) == 16 && sizeof(struct montgomery_triple) == 32 && sizeof(struct Prime_64) == 24);
  CHECK(sizeof(struct Prime_32) == 12 && sizeof(crt_u192_data) == 128 && sizeof(lhc_u192_data) == 40);
  CHECK(sizeof(struct cpu_timer) == 40 && sizeof(usfixn16) == 2 && sizeof(usfixn32) == 4);
  AT(srgfn_prime, radix, 8);
  AT(montgomery_triple, p_negative, 8), AT(montgomery_triple, p_inv, 16), AT(montgomery_triple, R2_mod_p, 24);
  AT(Prime_ptr, prime_inv, 8), AT(Prime_ptr, rsquare, 16), AT(Prime_ptr32, prime_inv, 4), AT(Prime_ptr32, rsquare, 8);
  AT(crt_u192_data, m1_mont, 0), AT(crt_u192_data, m2_mont, 8), AT(crt_u192_data, p1, 16), AT(crt_u192_data, p2, 24);
  AT(crt_u192_data, p1_inv_m, 32), AT(crt_u192_data, p1_inv_q, 40), AT(crt_u192_data, p2_inv_m, 48);
  AT(crt_u192_data, p2_inv_q, 56), AT(crt_u192_data, p1p2_q, 64), AT(crt_u192_data, p1p2_m, 72);
  AT(crt_u192_data, p1p2_a0, 80), AT(crt_u192_data, p1p2_a1, 88), AT(crt_u192_data, p1p2_b0, 96);
  AT(crt_u192_data, p1p2_b1, 104), AT(crt_u192_data, memory, 0);
  AT(lhc_u192_data, r_inv_1, 8), AT(lhc_u192_data, radix, 16), AT(lhc_u192_data, qb, 24), AT(lhc_u192_data, mb, 32);
  AT(cpu_timer, stop_time, 16), AT(cpu_timer, elapsed_time, 32);
}

static int is_rule(const char *line, size_t hyphens) {
  return strspn(line, "-") == hyphens && strcmp(line + hyphens, "\n") == 0;
}

static void constants(void) {
  CHECK(U64_MASK == UINT64_MAX && U32_MASK == UINT32_MAX && BASE_U32 == UINT32_MAX + 1ULL);
  CHECK(!VERIFICATION_ENABLED && !VERBOSE && !PROFILING_ENABLED && MAX_TIMER_DISPLAY_WIDTH == 40);
  CHECK(is_rule(quadline, 18) && is_rule(shortline, 34) && is_rule(longline, 63));
  CHECK(COUNT(supported_small_prime_DFT_K) == 7 && supported_gfpf_DFT_K[3] == 64);
}

/* The constants belong to the prime, and the inline helpers agree with GMP. */
static void check_entry(const Prime_ptr *entry) {
  long long p = entry->prime, a = p - 2, b = p / 3;
  mpz_t z;
  mpz_init(z);
  mpz_setbit(z, 128);
  CHECK((unsigned long long)p * entry->prime_inv == UINT64_MAX && (long long)mpz_fdiv_ui(z, p) == entry->rsquare);
  CHECK(smallprimefield_AddMod(a, b, p) == b - 2 && smallprimefield_SubMod(b, a, p) == b + 2);
  mpz_set_si(z, smallprimefield_Mul_INLINE2(a, b, (long long)entry->prime_inv, p));
  CHECK(mpz_sgn(z) >= 0 && mpz_cmp_si(z, p) < 0);
  mpz_mul_2exp(z, z, 64);
  CHECK((long long)mpz_fdiv_ui(z, p) == p - 2 * b);
  mpz_clear(z);
}

static void tables(void) {
  const size_t runs[] = {0, 1, 4, 13, 31, 80, 181, 388, 786, 1556, 3078, 6108};
  const unsigned long long *fourier = fourier_primes_u64_table;
  CHECK(fourier[0] == 4179340454199820289 && fourier[9999] == 5826320911678046209);
  for (size_t i = 1, run = 0; i < COUNT(fourier_primes_u64_table); i++) {
    int starts = run + 1 < COUNT(runs) && i == runs[run + 1];
    run += starts;
    CHECK((fourier[i] <= fourier[i - 1]) == starts && fourier[i] % (1ULL << (57 - run)) == 1);
  }
  CHECK(n_prime64_ptr == 3999 && prime64_ptr[0].prime == 9223372036854602819);
  CHECK(prime64_ptr[3999].prime == 9223372036854515731 && prime32_ptr[0].prime == 2147462111);
  for (size_t i = 0; i < 4000; i++) check_entry(&prime64_ptr[i]), check_entry(&prime32_ptr[i / 2]);

  srgfn_prime *lists[] = {p_list_1, p_list_2, p_list_3, p_list_4, p_list_5, p_list_6, p_list_7, p_list_8};
  for (size_t i = 0; i < 80; i++) {
    bpas_field *f = NULL;
    CHECK(lists[i / 10][i % 10].k == 2 << i / 10);
    /* The last two lists would take many seconds. */
    if (i < 60) OK(bpas_field_new_fermat(&f, lists[i / 10][i % 10].radix, 2 << i / 10));
    bpas_field_free(f);
  }
}

/* BPAS's gives 6, 0, 0 when it is optimised, as this file is. 2^64 is 1 modulo 257. */
static void inline_product_in_a_loop(void) {
  static volatile long long three = 3;
  for (int i = 0; i < 3; i++) CHECK(smallprimefield_Mul_INLINE(three, 2, 71777214294589695, 257) == 6);
}

static const char PATH[] = "compat_headers.txt";

static int file_holds(const char *expected) {
  char text[512] = {0};
  FILE *file = fopen(PATH, "r");
  CHECK(file && fread(text, 1, sizeof text - 1, file) > 0 && fclose(file) == 0);
  return strcmp(text, expected) == 0;
}

static void files_and_printing(void) {
  usfixn64 x[4] = {1, U64_MAX, 3, 4}, y[8] = {0, 0, 0, 0, 0, 0, 7, 7};
  printVectorToFile(y, 4, 2, PATH, 0);
  printVectorToFile(x, 2, 2, PATH, 0);
  printVectorToFile(x + 2, 1, 2, PATH, 1);
  CHECK(file_holds("1\n18446744073709551615\n\n3\n4\n\n3\n4\n\n"));
  CHECK(readVectorFromFile(y, 4, 2, PATH) == y && memcmp(x, y, sizeof x) == 0 && y[5] == 4 && y[6] == 7);

  int status;
  pid_t child = fork();
  if (child == 0) {
    CHECK(freopen(PATH, "w", stdout));
    printVector(x + 2, 1, 2, "v");
    compare_vectors(x + 2, (usfixn64[]){3, 5}, 2, 1, "x", "y");
    print_verification_msg("one", 0);
    print_verification_msg("two", 1);
    _exit(0);
  }
  CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 1);
  CHECK(file_holds("v[0,0] = 3 \nv[0,1] = 4 \n\n[x,y][0,0] = [3\t,\t3]\n[x,y][1,0] = [4\t,\t5]... MISMATCH\n"
                   "[verifying one]...VERIFIED!\n------------------\n[verifying two]...FAILED!\n"));
  CHECK(remove(PATH) == 0);
}

int main(void) {
  layouts();
  constants();
  tables();
  inline_product_in_a_loop();
  files_and_printing();
  return 0;
}
