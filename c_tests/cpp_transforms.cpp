// The FFT templates against direct evaluation, in one translation unit with the paper's names and BPAS's.

#include "support/classes.hpp"

#include "FFT/src/dft16.h"
#include "FFT/src/dft32.h"
#include "FFT/src/dft64.h"
#include "FFT/src/dft8.h"
#include "FFT/src/dft_fermat_fwd_16.h"
#include "FFT/src/dft_fermat_inverse_16.h"
#include "FFT/src/dft_general.h"
#include "FFT/src/dft_general_fermat.h"
#include "FFT/src/dft_utils.h"

#include <set>

using namespace std;

// BPAS has these in no header, so its callers declare them.
template <class FiniteField>
void stride_permutation(FiniteField *x, int m, int n);
template <class FiniteField>
void twiddle(FiniteField *x, int m, int n, FiniteField omega);
template <class FiniteField>
void precomputed_twiddle(FiniteField *x, int m, int n, const FiniteField *w);
extern "C" unsigned long long getPp(long long p);

typedef vector<Z> Integers;

static Integers random_integers(size_t n, const Z &p) {
  Integers x(n);
  for (Z &z : x) z = random_residue(p);
  return x;
}

static Integers evaluated(const Integers &x, const Z &omega, const Z &p) {
  Integers y(x.size());
  Z point = 1;
  for (Z &sum : y) {
    for (size_t j = x.size(); j-- > 0;) sum = (sum * point + x[j]) % p;
    point = point * omega % p;
  }
  return y;
}

template <class F>
static vector<F> elements(const Integers &x) {
  vector<F> out;
  for (const Z &z : x) out.push_back(element<F>(z));
  return out;
}

template <class F>
static bool are(const vector<F> &x, const Integers &expected) {
  for (size_t i = 0; i < x.size(); i++)
    if (!is(x[i], expected[i])) return false;
  return true;
}

// A primitive root of order n whose low powers are not the radix.
template <class F>
static F root(int n) {
  return F::findPrimitiveRootofUnity(1024) ^ (3 * 1024 / n);
}

// Random data and its transform, for trying one call after another.
template <class F>
struct Case {
  explicit Case(int n) : omega(root<F>(n)), input(random_integers(n, F::characteristic)) {
    output = evaluated(input, value(omega), F::characteristic);
  }
  F *fresh() { return (x = elements<F>(input)).data(); }
  bool transformed() const { return are(x, output); }

  F omega;
  Integers input, output;
  vector<F> x;
};

// What BPAS's users do: a root, two transforms, a pointwise product, the inverse and a scaling.
template <class F>
static void multiplies_polynomials(void (*forward)(F *, int, int, F), int K, int e, int n) {
  const Z p = F::characteristic;
  Integers a = random_integers(n / 2, p), b = random_integers(n / 2, p), product(n);
  for (int i = 0; i < n / 2; i++)
    for (int j = 0; j < n / 2; j++) product[i + j] += a[i] * b[j];
  a.resize(n);
  b.resize(n);

  const F omega = F::findPrimitiveRootofUnity(n), scale = F(n).inverse();
  vector<F> x = elements<F>(a), y = elements<F>(b);
  forward(x.data(), K, e, omega);
  forward(y.data(), K, e, omega);
  for (int i = 0; i < n; i++) x[i] *= y[i];
  forward(x.data(), K, e, omega.inverse());
  for (F &coefficient : x) coefficient *= scale;
  CHECK(are(x, product));
}

template <class F>
static void general(int K, int e, int n) {
  Case<F> c(n);
  DFT_general(c.fresh(), K, e, c.omega);
  CHECK(c.transformed());
  inverse_DFT(c.x.data(), K, e, c.omega);
  CHECK(are(c.x, c.input));

  F **outer = precomputeOuterPowersOfOmega(K, e, c.omega);
  vector<F> inner(1, c.omega);
  while (inner.size() < size_t(e)) inner.push_back(inner.back() ^ K);
  precomputed_DFT_general(c.fresh(), K, e, F(), outer, inner.data());
  CHECK(c.transformed());
  for (int l = 0, J = n / K; l < e - 1; l++, J /= K) {
    for (int t = 0; t < K * J; t++)
      CHECK(is(outer[l][t], power(value(c.omega), n / (K * J) * (t / J) * (t % J), F::characteristic)));
    delete[] outer[l];
  }
  delete[] outer;
}

template <class F>
static void base_cases() {
  F *(*const by_root[])(F *, F) = {DFT_8, DFT_16, DFT_32, DFT_64};
  F *(*const by_table[])(F *, F *) = {DFT_8, DFT_16, DFT_32, DFT_64};
  for (int i = 0, K = 8; i < 4; i++, K *= 2) {
    Case<F> c(K);
    F *x = c.fresh(), *table = precomputeInnerPowersOfOmega(c.omega, K);
    CHECK(by_root[i](x, c.omega) == x && c.transformed());
    for (int j = 0; j < K / 2; j++) CHECK(is(table[j], power(value(c.omega), j, F::characteristic)));
    x = c.fresh();
    CHECK(by_table[i](x, table) == x && c.transformed());
    delete[] table;
    x = c.fresh();
    K == 8 ? DFT8(x, c.omega) : K == 16 ? DFT16(x, c.omega) : K == 32 ? DFT32(x, c.omega) : DFT64(x, c.omega);
    CHECK(c.transformed());
  }
  Case<F> pair(2);
  DFT_2(pair.fresh(), F());
  CHECK(pair.transformed());
  F *x = pair.fresh();
  DFT2(x, x + 1);
  CHECK(pair.transformed());
  swap(&x[0], &x[1]);
  CHECK(is(x[0], pair.output[1]) && is(x[1], pair.output[0]));
}

template <class F>
static void six_step(bool with_table) {
  const int K = 8;
  Case<F> c(K * K);
  F *x = c.fresh(), **table = precomputeOuterPowersOfOmega(K, 2, c.omega);
  stride_permutation(x, K, K);
  for (int i = 0; i < K; i++) DFT_K(x + i * K, c.omega ^ K);
  with_table ? precomputed_twiddle(x, K, K, table[0]) : twiddle(x, K, K, c.omega);
  stride_permutation(x, K, K);
  for (int i = 0; i < K; i++) DFT_K(x + i * K, c.omega ^ K);
  stride_permutation(x, K, K);
  CHECK(c.transformed());
  delete[] table[0];
  delete[] table;

  vector<F> y = {0, 1, 2, 3, 4, 5};
  stride_permutation(y.data(), 2, 3);
  CHECK(are(y, {0, 2, 4, 1, 3, 5}));
  twiddle(y.data(), 3, 2, F(10));
  CHECK(are(y, {0, 2, 4, 1, 30, 500}));
}

template <class F>
static void templates() {
  multiplies_polynomials<F>(DFT_general, 16, 2, 256);
  general<F>(2, 3, 8);
  general<F>(4, 1, 4);
  general<F>(4, 3, 64);
  general<F>(64, 1, 64);
  base_cases<F>();
  six_step<F>(false);
  six_step<F>(true);
}

static void fermat_transforms(int K, int e, int n) {
  multiplies_polynomials<G>(dft_general_fermat, K, e, n);
  Case<G> c(n);
  dft_general_fermat(c.fresh(), K, e, c.omega);
  CHECK(c.transformed());
  inverse_fermat_DFT(c.x.data(), K, e, c.omega);
  CHECK(are(c.x, c.input));
}

static void sixteen_points() {
  const Z p = G::characteristic, r = uint64_t(G::r);
  const Integers input = random_integers(16, p);
  vector<G> x = elements<G>(input), y = x, z = x, pulse(16);
  CHECK(dft_fermat_fwd_16(x.data()) == x.data() && are(x, evaluated(input, r, p)));
  CHECK(dft_fermat_inverse_16(y.data()) == y.data() && are(y, evaluated(input, power(r, -1, p), p)));
  dft_general_fermat(z.data(), 16, 1, G(r * r * r));
  CHECK(are(z, evaluated(input, r * r * r, p)));
  pulse[0] = 16;
  inverse_fermat_DFT(pulse.data(), 16, 1, G(r));
  CHECK(are(pulse, Integers(16, 1)));
}

static void tables_and_primes() {
  S **outer = precomputeOuterPowersOfOmega(2, 3, S(3));
  CHECK(is(outer[1][3], 9));
  delete[] outer[0];
  delete[] outer[1];
  delete[] outer;

  for (int e = 1; e <= 26; e++) {
    const long p = FFTPrime(e);
    CHECK(mpz_probab_prime_p(Z(p).get_mpz_t(), 24) && (p - 1) % (1L << max(e, 20)) == 0);
  }
  set<long> drawn;
  for (int round = 0; round < 20; round++) drawn.insert(FFTPrime(1));
  CHECK(drawn.size() > 1 && *drawn.begin() >= 28311553 && *drawn.rbegin() <= 962592769);
  CHECK(!printed([] { CHECK(FFTPrime(27) == -1); }).empty() &&
        !printed([] { CHECK(FFTPrime(0) == -1); }).empty());
}

static string last_failure;

template <class F>
static void refusals() {
  Case<F> c(8);
  bpas_set_error_handler([](const char *message) { last_failure = message; });
  DFT_general(c.fresh(), 8, 1, F(2));
  CHECK(names(last_failure.c_str(), "DFT_general", "order 8") && are(c.x, c.input));
  inverse_DFT(c.fresh(), 6, 1, c.omega);
  CHECK(names(last_failure.c_str(), "inverse_DFT", "K = 6") && are(c.x, c.input));
  DFT_general(c.fresh(), 64, 40, c.omega);
  CHECK(names(last_failure.c_str(), "DFT_general", "64^40") && are(c.x, c.input));
  DFT_8(static_cast<F *>(nullptr), c.omega);
  CHECK(names(last_failure.c_str(), "DFT_8", "NULL"));
  stride_permutation(c.fresh(), -2, -4);
  CHECK(names(last_failure.c_str(), "stride_permutation", "m = -2") && are(c.x, c.input));
  bpas_set_error_handler(nullptr);
}

// With every template in sight, words still reach the C functions of the same names.
static void words_reach_the_c_calls() {
  montgomery_triple P;
  init_montgomery_triple(&P, 257);
  usfixn64 x[8] = {0, 1}, table[4], four = 4;
  convertIn_GLOBAL_ptr(&four, &P);
  precompute_pow_omega(table, four, 4, &P);
  DFT_8(1, x, table, &P);
  swap(&x[0], &x[1]);
  CHECK(x[0] == 4 && x[1] == 1 && x[2] == 16 && x[7] == 193);
  CHECK(getPp(257) == usfixn64(getPp(257, 1)) && getPp(257) * 257 == ULLONG_MAX);

  typedef sfixn ELEMENTS[4];
  ELEMENTS y[4] = {{1}, {2}, {3}, {0, 1}}, r = {0, 1};
  const ELEMENTS expected[4] = {{0, 1}, {3, 3, 3, 3}, {2}, {0, 0, 1}};
  bpas_field *f;
  OK(bpas_field_new_fermat(&f, 4, 4));
  OK(bpas_select_field(f));
  stride_permutation(y, 2, 2);
  twiddle(y, 2, 2, r);
  DFT2(&y[0], &y[1]);
  CHECK(memcmp(y, expected, sizeof y) == 0);
  bpas_field_free(f);

  long z[4] = {200, 3, 100, 5};
  OK(bpas_field_new_word(&f, 257));
  OK(bpas_select_field(f));
  stride_permutation(z, 2, 2);
  twiddle(z, 2, 2, 100L);
  DFT2(&z[0], &z[1]);
  swap(&z[2], &z[3]);
  CHECK(z[0] == 43 && z[1] == 100 && z[2] == 243 && z[3] == 3);
  OK(bpas_select_field(nullptr));
  bpas_field_free(f);
}

static Z joined(usfixn64 low, usfixn64 high) { return (Z(uint64_t(high)) << 64) + uint64_t(low); }
static usfixn64 word(const Z &z, int index) { return mpz_getlimbn(z.get_mpz_t(), index); }

static void listings_with_references(usfixn64 r) {
  const usfixn64 p1 = 4179340454199820289, p2 = 2485986994308513793;
  const Z radix = uint64_t(r), reciprocal = (Z(1) << 128) / radix, modulus = joined(p1, 0) * uint64_t(p2);
  const usfixn64 r0 = word(reciprocal, 0), r1 = word(reciprocal, 1);
  init_fft_based_bigint_mult(p1, p2, 8);
  crt_u192_data crt;
  lhc_u192_data lhc;
  init_gfpf_mult_data(&crt, &lhc, r, p1, p2);
  for (int round = 0; round < 100; round++) {
    const Z x = random_residue(Z(1) << 128), y = random_residue(Z(1) << 128),
            below = random_residue(radix << 64);
    usfixn64 s0 = word(x, 0), s1 = word(y, 0), s2;
    mult_u64_u64(s0, s1, s0, s1);
    CHECK(joined(s0, s1) == joined(word(x, 0), 0) * joined(word(y, 0), 0));
    mult_u128_u128_hi128(word(x, 0), word(x, 1), word(y, 0), word(y, 1), s0);
    CHECK(s0 == word(x * y, 2));
    div_by_const_R(word(below, 0), word(below, 1), r0, r1, s0, s1);
    CHECK(s0 == word(below / radix, 0) && s1 == word(below % radix, 0));
    lhc_by_R_u128(word(x, 0), word(x, 1), r0, r1, lhc.qb, lhc.mb, s0, s1, s2);
    CHECK(s0 < r && s1 < r && uint64_t(s0) + radix * (uint64_t(s1) + radix * uint64_t(s2)) == x);
    const Z whole = random_residue(modulus);
    crt_mult_sub_u192_with_reduction(word(whole % uint64_t(p1), 0), word(whole % uint64_t(p2), 0), crt, s0,
                                     s1);
    CHECK(joined(s0, s1) == whole);
  }
  clear_fft_based_bigint_mult_data();
  usfixn64 a = 4179340454199820192, b = p1 + 5;
  u64_mod_u64(a, p1);
  u64_mod_u64(b, p1);
  CHECK(a == 4179340454199820192 && b == 5);
}

static void calling_sequence() {
  SmallPrimeField::setPrime(257);
  SmallPrimeField a(234), b(100), c;
  CHECK(is(c = a + b, 77) && is(c = a - b, 134) && is(c = a * b, 23400) && is((c = a.inverse()) * a, 1));
  c = a ^ 5;
  CHECK(printed([&] { cout << c << endl; }) == power(234, 5, 257).get_str() + "\n");
}

int main() {
  templates<S>();
  templates<B>();
  templates<G>();
  refusals<S>();
  refusals<G>();
  sixteen_points();
  fermat_transforms(16, 2, 256);
  tables_and_primes();

  S::setPrime(4179340454199820289);
  B::setPrime(0xffffffff00000001);
  set_fermat(BIT(59) + BIT(58) + BIT(11), 4);
  multiplies_polynomials<S>(DFT_general, 8, 2, 64);
  multiplies_polynomials<B>(DFT_general, 8, 2, 64);
  fermat_transforms(8, 2, 64);
  fermat_transforms(32, 1, 32);

  words_reach_the_c_calls();
  for (usfixn64 r : {BIT(32), BIT(59) + BIT(16), BIT(63), BIT(63) + BIT(34), UINT64_MAX})
    listings_with_references(r);
  calling_sequence();
  return 0;
}
