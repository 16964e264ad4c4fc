// Factoring beside NTL on Shoup's family, and the time and memory of the calls modulo a polynomial.

#include <NTL/ZZ_pXFactoring.h>
#include <mpfr.h>

#include "support/fields.hpp"

namespace {

struct Factors {
  Words words;
  std::vector<size_t> lengths;
  Factors(const Prime &prime, const Words &a) : words(2 * a.size()), lengths(a.size() / prime.k) {
    size_t count;
    check(bpas_poly_factor(prime.field.get(), words.data(), lengths.data(), nullptr, &count, a.data(), lengths.size()));
    lengths.resize(count);
  }
};

NTL::ZZ for_ntl(const mpz_class &z) { return NTL::conv<NTL::ZZ>(z.get_str().c_str()); }

// The first prime above pi * 2^(n - 2).
mpz_class shoup_prime(size_t n) {
  mpfr_t pi;
  mpz_class p;
  mpfr_init2(pi, n + 64);
  mpfr_const_pi(pi, MPFR_RNDN);
  mpfr_mul_2ui(pi, pi, n - 2, MPFR_RNDN);
  mpfr_get_z(p.get_mpz_t(), pi, MPFR_RNDD);
  mpfr_clear(pi);
  mpz_nextprime(p.get_mpz_t(), p.get_mpz_t());
  return p;
}

void shoup_family() {
  Table table("shoup", "Shoup's family: degree n, modulo a prime of n bits", {"n", "factors", "ours, ms", "NTL / ours"});
  for (size_t n : {64, 128, 256, 512}) {
    const Prime prime(shoup_prime(n));
    Integers z(n + 1, 1);
    for (size_t i = n; i--;) z[i] = (z[i + 1] * z[i + 1] + 1) % prime.p;
    Words a(z.size() * prime.k);
    check(bpas_from_mpz_vector(prime.field.get(), a.data(), raw(z), z.size()));
    NTL::ZZ_p::init(for_ntl(prime.p));
    const auto polynomial = [](const mpz_class *coefficients, size_t length) {
      NTL::ZZ_pX f;
      while (length--) SetCoeff(f, length, NTL::conv<NTL::ZZ_p>(for_ntl(coefficients[length])));
      return f;
    };
    const NTL::ZZ_pX f = polynomial(z.data(), z.size());
    NTL::vec_pair_ZZ_pX_long theirs;
    const auto times = best_times({[&] { Factors(prime, a); }, [&] { CanZass(theirs, f); }});

    const Factors ours(prime, a);
    const Integers coefficients = prime.integers(ours.words);
    require(ours.lengths.size() == static_cast<size_t>(theirs.length()), "NTL finds as many factors");
    size_t at = 0;
    for (size_t length : ours.lengths) {
      const NTL::ZZ_pX factor = polynomial(&coefficients[at], length);
      require(std::any_of(theirs.begin(), theirs.end(), [&](auto &pair) { return pair.a == factor; }), "NTL finds each factor");
      at += length;
    }
    table.row({n, ours.lengths.size(), 1e3 * times[0], times[1] / times[0]});
  }
}

void own_costs(Table &table, const char *name, const Prime &prime, size_t n) {
  const bpas_field *f = prime.field.get();
  const Words m = prime.random(n + 1), a = prime.random(n), b = prime.random(n);
  Words out(a.size()), split(m.size()), x(2 * prime.k);
  x[prime.k] = 1;
  check(bpas_poly_from_roots(f, split.data(), a.data(), n));
  bpas_release_memory();
  const double bytes = added_bytes([&] { Factors(prime, m); });
  bpas_divisor *d;
  size_t count;
  check(bpas_divisor_new(&d, f, m.data(), n + 1));
  const auto times = best_times({
      [&] { check(bpas_poly_mulmod(d, out.data(), a.data(), n, b.data(), n)); },
      [&] { check(bpas_poly_powmod(d, out.data(), x.data(), 2, prime.p.get_mpz_t())); },
      [&] { check(bpas_poly_compose_mod(d, out.data(), a.data(), n, b.data(), n)); },
      [&] { check(bpas_poly_roots(f, out.data(), nullptr, &count, split.data(), n + 1)); },
      [&] { Factors(prime, m); },
  }, 0.1);
  bpas_divisor_free(d);
  table.row({name, n, 1e3 * times[0], 1e3 * times[1], 1e3 * times[2], 1e3 * times[3], 1e3 * times[4], bytes / (1 << 20)});
}

}  // namespace

int main() {
  check(bpas_set_num_threads(1));
  Table table("factor", "Milliseconds at degree n", {"p", "n", "mulmod", "X^p", "compose_mod", "n roots", "factor", "factor, MiB"});
  const mpz_class one = 1;
  own_costs(table, "998244353", Prime(mpz_class(998244353)), 1000);
  own_costs(table, "2^59 - 55", Prime((one << 59) - 55), 2000);
  own_costs(table, "2^255 - 19", Prime((one << 255) - 19), 1000);
  shoup_family();
}
