// libbpas beside GMP, NTL and FLINT, on one thread. Every result is compared.

#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pX.h>
#include <NTL/version.h>

#include "support/ntl.hpp"
// FLINT defines short macros, so it goes last.
#include "support/flint.hpp"

namespace {

// This release of FLINT has no transform modulo a large prime, so the radix-2 loop runs on its arithmetic.
void flint_transform(FlintVector &x, const FlintVector &roots, FlintVector &spare) {
  const auto exchange = [&](size_t i, size_t j) { gr_swap(x.at(i), x.at(j), x.ring); };
  radix_two(x.n, exchange, [&](size_t i, size_t j, size_t e) {
    int status = e ? gr_mul(spare.items, x.at(j), roots.at(e), x.ring) : gr_set(spare.items, x.at(j), x.ring);
    status |= gr_sub(x.at(j), x.at(i), spare.items, x.ring);
    succeed(status | gr_add(x.at(i), x.at(i), spare.items, x.ring));
  });
}

void transforms() {
  Table table("transforms", "Transforms", {"k", "log2 r", "n", "ours, ms", "GMP / ours", "FLINT / ours"});
  const auto row = [&](const Prime &prime, size_t n) {
    TransformPair pair(prime, n);
    FlintRing ring(prime.p, true);
    FlintVector x(ring, pair.z), roots(ring, pair.roots), spare(ring, {0});
    const Job flint = [&] { flint_transform(x, roots, spare); };
    flint();
    pair.ours()();
    require(x == FlintVector(ring, prime.integers(pair.x)), "the transform agrees with FLINT's");
    const auto t = best_times({pair.ours(), pair.gmp(), flint});
    table.row({prime.k, prime.r ? Cell(prime.radix_bits()) : Cell("binary"), n, t[0] * 1e3, t[1] / t[0],
               t[2] / t[0]});
  };
  const size_t sizes[][2] = {{2, 4096},   {4, 4096},  {8, 256},     {8, 4096},   {8, 65536},  {16, 1024},
                             {16, 32768}, {32, 4096}, {32, 262144}, {64, 16384}, {128, 65536}};
  for (const auto &[k, n] : sizes) row(Prime::listed(k), n);
  row(Prime(8, (1ULL << 63) + (1ULL << 34)), 4096);
  row(Prime(32, (1ULL << 62) + (1ULL << 56)), 4096);
  row(Prime(16, 60272), 4096);
  for (size_t bits : {377, 1024}) row(Prime::of_bits(bits, 20), 4096);
}

void element_products() {
  Table table("elements", "Products of 1024 pairs of elements",
              {"k", "ours, ns each", "GMP / ours", "NTL / ours", "FLINT / ours"});
  const size_t n = 1024;
  for (size_t k : {2, 4, 8, 16, 32, 64}) {
    const Prime prime = Prime::listed(k);
    Words a = prime.random(n), b = prime.random(n), c(n * k);
    Integers za = prime.integers(a), zb = prime.integers(b), zc(n);
    mpz_class wide;
    NTL::ZZ_p::init(to_ntl(prime.p));
    auto na = NTL::conv<NTL::ZZ_pX>(to_ntl(za)), nb = NTL::conv<NTL::ZZ_pX>(to_ntl(zb)), nc = na;
    FlintRing ring(prime.p, true);
    FlintVector fa(ring, za), fb(ring, zb), fc(ring, zc);
    const auto t = best_times({
        [&] { check(bpas_mul(prime.field.handle(), c.data(), a.data(), b.data(), n)); },
        [&] {
          for (size_t i = 0; i < n; i++) zc[i] = (wide = za[i] * zb[i]) % prime.p;
        },
        [&] {
          for (size_t i = 0; i < n; i++) mul(nc[i], na[i], nb[i]);
        },
        [&] { succeed(_gr_vec_mul(fc.items, fa.items, fb.items, n, ring.context)); },
    });
    require(prime.integers(c) == zc && NTL::conv<NTL::ZZX>(nc) == to_ntl(zc) && fc == FlintVector(ring, zc),
            "the products agree");
    table.row({k, t[0] * 1e9 / n, t[1] / t[0], t[2] / t[0], t[3] / t[0]});
  }
}

// The better of NTL's time and FLINT's over ours, for two factors of n coefficients.
double best_peer_over_ours(const Prime &prime, size_t n) {
  Words a = prime.random(n), b = prime.random(n), c((2 * n - 1) * prime.k);
  const Integers za = prime.integers(a), zb = prime.integers(b), zeros(2 * n - 1);
  const bool is_ntl_word = prime.p < NTL_SP_BOUND;
  NTL::ZZ_p::init(to_ntl(prime.p));
  // NTL is fastest when it is told that a word prime has the roots of its transforms.
  if (is_ntl_word && prime.field.two_adicity() >= 20) NTL::zz_p::UserFFTInit(prime.p.get_si());
  else NTL::zz_p::init(is_ntl_word ? prime.p.get_si() : 2);
  NTL::ZZ_pX na = NTL::conv<NTL::ZZ_pX>(to_ntl(za)), nb = NTL::conv<NTL::ZZ_pX>(to_ntl(zb)), nc;
  NTL::zz_pX wa = NTL::conv<NTL::zz_pX>(to_ntl(za)), wb = NTL::conv<NTL::zz_pX>(to_ntl(zb)), wc;
  FlintRing fixed(prime.p, true), general(prime.p, false);
  FlintVector fa(fixed, za), fb(fixed, zb), fc(fixed, zeros), ga(general, za), gb(general, zb), gc(general, zeros);
  const auto t = repeated_times(
      {
          [&] { check(bpas_poly_mul(prime.field.handle(), c.data(), a.data(), n, b.data(), n)); },
          [&] { is_ntl_word ? mul(wc, wa, wb) : mul(nc, na, nb); },
          [&] { succeed(_gr_poly_mul(fc.items, fa.items, n, fb.items, n, fixed.context)); },
          [&] { succeed(_gr_poly_mul(gc.items, ga.items, n, gb.items, n, general.context)); },
      },
      0.03);
  const Integers zc = prime.integers(c);
  require((is_ntl_word ? NTL::conv<NTL::ZZX>(wc) : NTL::conv<NTL::ZZX>(nc)) == to_ntl(zc) &&
              fc == FlintVector(fixed, zc) && gc == FlintVector(general, zc),
          "the polynomial products agree");
  return *std::min_element(t.begin() + 1, t.end()) / t[0];
}

void polynomial_products() {
  const mpz_class one = 1;
  const std::pair<const char *, Prime> rings[] = {
      {"998244353", Prime(998244353)}, {"2^61 - 1", Prime((one << 61) - 1)}, {"BLS12-381", Prime(BLS12_381)},
      {"r^8 + 1", Prime::listed(8)},   {"r^32 + 1", Prime::listed(32)},      {"2^1000", Prime(one << 1000)}};
  std::vector<Cell> heads = {"n"};
  for (const auto &ring : rings) heads.push_back(ring.first);
  Table table("polynomials", "The better of NTL and FLINT / ours, for two factors of n coefficients", heads);
  for (size_t n : {3, 10, 30, 100, 300, 1000, 3000, 10000, 30000, 100000}) {
    std::vector<Cell> row = {n};
    for (const auto &ring : rings) row.push_back(best_peer_over_ours(ring.second, n));
    table.row(row);
  }
}

void operator_overhead() {
  Table table("operator", "bpas::Poly's operator * / bpas_poly_mul, at 1000 terms", {"words", "ratio"});
  for (const Prime &prime : {Prime(998244353), Prime::listed(8)}) {
    const size_t n = 1000;
    const bpas::Poly a(prime.field, prime.integers(prime.random(n))), b = a + 1;
    bpas::Poly product(prime.field);
    bpas::Vector c = bpas::Vector::zeros(prime.field, 2 * n - 1);
    const auto t = best_times({[&] { product = a * b; },
                               [&] { check(bpas_poly_mul(prime.field.handle(), c.data(), a.data(), n, b.data(), n)); }});
    require(product.coefficients() == c, "the operator agrees with the C call");
    table.row({prime.k, t[0] / t[1]});
  }
}

void integer_products() {
  Table table("integers", "Products of two integer polynomials, conversions included",
              {"bits", "n", "ours, ms", "NTL / ours", "FLINT / ours"});
  gmp_randclass generator(gmp_randinit_default);
  const size_t sizes[][2] = {{20, 4096},  {60, 4096},   {200, 4096}, {250, 4096}, {400, 4096},
                             {900, 4096}, {3000, 4096}, {200, 16},   {200, 256},  {200, 65536}};
  for (const auto &[bits, n] : sizes) {
    Integers a(n), b(n), c(2 * n - 1);
    for (Integers *factor : {&a, &b})
      for (mpz_class &z : *factor) z = generator.get_z_bits(bits) - generator.get_z_bits(bits);
    NTL::ZZX na = to_ntl(a), nb = to_ntl(b), nc;
    FlintIntegers fa(a), fb(b), fc({});
    const auto t = best_times({
        [&, n = n] { check(bpas_poly_mul_mpz(raw(c), raw(a), n, raw(b), n)); },
        [&] { mul(nc, na, nb); },
        [&] { fmpz_poly_mul(fc.poly, fa.poly, fb.poly); },
    });
    require(nc == to_ntl(c) && fmpz_poly_equal(fc.poly, FlintIntegers(c).poly), "the integer products agree");
    table.row({bits, n, t[0] * 1e3, t[1] / t[0], t[2] / t[0]});
  }
}

// NTL's own transform stops in bit-reversed order; ours ends in natural order.
void word_transforms() {
  Table table("words", "Transforms modulo the 60-bit prime 49 * 2^54 + 1", {"n", "ours, ms", "NTL / ours"});
  const Prime prime(1, 49ULL << 54);
  NTL::zz_p::UserFFTInit(prime.p.get_si());
  for (int log : {12, 16, 20}) {
    TransformPair pair(prime, size_t{1} << log);
    std::vector<long> in(pair.x.begin(), pair.x.end()), out(pair.n);
    const Job ntl = [&] { NTL::FFTFwd(out.data(), in.data(), log, *NTL::zz_pInfo->p_info); };
    ntl();
    pair.ours()();
    // NTL has its own root, which permutes the values.
    Words theirs(out.begin(), out.end()), ours = pair.x;
    std::sort(theirs.begin(), theirs.end());
    std::sort(ours.begin(), ours.end());
    require(ours == theirs, "the word transform has NTL's values");
    const auto t = best_times({pair.ours(), ntl});
    table.row({pair.n, t[0] * 1e3, t[1] / t[0]});
  }
}

}  // namespace

int main() {
  bpas::set_num_threads(1);
  std::printf("libbpas on %s, GMP %s, NTL %s, FLINT %s with fft_small\n", bpas_backend(), gmp_version,
              NTL_VERSION, FLINT_VERSION);
  transforms();
  element_products();
  polynomial_products();
  operator_overhead();
  integer_products();
  word_transforms();
}
