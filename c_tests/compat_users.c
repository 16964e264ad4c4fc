/* What BPAS's users do in each of its three fields: set-up, a root, two transforms, a pointwise product, the
 * inverse transform and a scaling. It is C99 and C++11, and runs under valgrind, so nothing may leak. */

#include "support/oracle.h"

/* The oracle's words are unsigned long, and BPAS's unsigned long long. */
#define WORDS(x) ((usfixn64 *)(x))

static void over_fermat_prime(srgfn_prime *prime, int e, int fft_mult) {
  int k = prime->k, K = 2 * k, n = (int)pow(K, e);
  usfixn64 r = prime->radix, p1, p2;
  oracle o;
  oracle_init_fermat(&o, r, k);
  uint64_t *a = random_vector(&o, n), *b = random_vector(&o, n), *x = copy_of(&o, a, n), *y = copy_of(&o, b, n);
  uint64_t *omega = new_vector(&o, 1), *omega_inv = new_vector(&o, 1);
  mpz_t p, scale;
  mpz_inits(p, scale, NULL);

  get_proper_conv_p1p2(&p1, &p2, *prime);
  init_fft_based_bigint_mult(p1, p2, k);
  init_gfpf_mult_data(&t_crt_data_global, &t_lhc_data_global, r, p1, p2);
  compute_srgfn_p_gmp(p, r, k);
  compute_nth_root_of_unity_for_srgfn(*prime, WORDS(omega), n);
  gmp_inv_radix_based_bigint_modp_u64(WORDS(omega_inv), WORDS(omega), r, k, p);

  DFT_general_big_elements(WORDS(x), K, e, r, p, WORDS(omega), fft_mult, 0, VERBOSE);
  DFT_general_big_elements(WORDS(y), K, e, r, p, WORDS(omega), fft_mult, 0, VERBOSE);
  CHECK(is_transform(&o, x, a, n, omega));
  convolution_mult(WORDS(x), WORDS(y), n, prime, p, fft_mult);
  DFT_general_big_elements(WORDS(x), K, e, r, p, WORDS(omega_inv), fft_mult, 1, VERBOSE);
  mpz_set_u64(scale, n);
  gmp_inv_mod_p(scale, scale, p);
  for (int i = 0; i < n; i++) gmp_mult_radix_based_bigint_by_scalar_modp_u64(WORDS(x + i * k), scale, r, k, p);
  CHECK(is_product(&o, x, n, 1, a, n, b, n));

  /* More of the calls that leak in BPAS. */
  init_fft_based_bigint_mult(p1, p2, k);
  mult_pow_R_v0(WORDS(x), 0, k, r, 0);
  swap_gmp(p, scale);
  gmp_print_mpz(p, "1/n", 16);

  clear_gfpf_mult_data(&t_crt_data_global, &t_lhc_data_global);
  clear_fft_based_bigint_mult_data();
  clear_fft_based_bigint_mult_data();
  mpz_clears(p, scale, o.p, NULL);
  free(a), free(b), free(x), free(y), free(omega), free(omega_inv);
}

static void over_word_prime(usfixn64 p) {
  enum { K = 8, E = 2, N = 64 };
  oracle o = {0, 1, {{0, 0, NULL}}};
  mpz_init_set_ui(o.p, p);
  uint64_t *a = random_vector(&o, N), *b = random_vector(&o, N), product[N];
  usfixn64 x[N], y[N], omega, omega_inv, scale;
  montgomery_triple P;

  init_montgomery_triple(&P, p);
  compute_nth_root_of_unity_for_small_prime(p, &omega, N);
  gmp_inv_mod_p_u64(&omega_inv, omega, p);
  gmp_inv_mod_p_u64(&scale, N, p);
  convertIn_GLOBAL_ptr(&omega, &P);
  convertIn_GLOBAL_ptr(&omega_inv, &P);
  for (int i = 0; i < N; i++) {
    x[i] = a[i], y[i] = b[i];
    convertIn_GLOBAL_ptr(&x[i], &P);
    convertIn_GLOBAL_ptr(&y[i], &P);
  }
  DFT_general_small_elements(x, K, E, &P, omega);
  DFT_general_small_elements(y, K, E, &P, omega);
  convolution_mult_small_elements(x, y, N, &P);
  DFT_general_small_elements(x, K, E, &P, omega_inv);
  for (int i = 0; i < N; i++) product[i] = mult_ab_mod_p(x[i], scale, &P);
  CHECK(is_product(&o, product, N, 1, a, N, b, N));

  mpz_clear(o.p);
  free(a), free(b);
}

static void over_gmp(srgfn_prime prime) {
  enum { K = 8, E = 2, N = 64 };
  oracle o;
  oracle_init_fermat(&o, prime.radix, prime.k);
  uint64_t *a = random_vector(&o, N), *b = random_vector(&o, N), *digits = new_vector(&o, N);
  mpz_t x[N], y[N], omega, scale;
  mpz_init(omega);
  mpz_init_set_ui(scale, N);

  compute_nth_root_of_unity_for_srgfn(prime, WORDS(digits), N);
  u64vector_to_radix_based_bigint_gmp(omega, WORDS(digits), prime.radix, prime.k);
  for (int i = 0; i < N; i++) {
    mpz_inits(x[i], y[i], NULL);
    value_of(&o, x[i], a + i * o.k);
    value_of(&o, y[i], b + i * o.k);
  }
  DFT_general_gmp(x, K, E, omega, o.p, VERBOSE);
  DFT_general_aux_memory_gmp(y, K, E, omega, o.p, VERBOSE);
  convolution_mult_gmp(x, y, N, o.p);
  gmp_inv_mod_p(omega, omega, o.p);
  DFT_general_gmp(x, K, E, omega, o.p, VERBOSE);
#ifdef __cplusplus
  BigPrimeField_Inverse_inplace(scale, o.p);
#else
  gmp_inv_mod_p(scale, scale, o.p);
#endif
  for (int i = 0; i < N; i++) {
    mult_gmp(x[i], scale, o.p);
    bigint_to_u64vector_radixbased_gmp(WORDS(digits + i * o.k), x[i], prime.radix, prime.k);
    mpz_clears(x[i], y[i], NULL);
  }
  CHECK(is_product(&o, digits, N, 1, a, N, b, N));

  mpz_clears(omega, scale, o.p, NULL);
  free(a), free(b), free(digits);
}

int main(void) {
  over_fermat_prime(&p_list_1[0], 3, 1);
  over_fermat_prime(&p_list_2[0], 2, 0);
  over_fermat_prime(&p_list_3[0], 2, 1);
  over_word_prime(fourier_primes_u64_table[0]);
  over_word_prime(fourier_primes_u64_table[9999]);
  over_gmp(p_list_2[0]);
  return 0;
}
