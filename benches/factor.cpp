// Factoring beside NTL on Shoup's family, and the time and memory of the calls modulo a polynomial.

#include <NTL/ZZ_pXFactoring.h>
#include <mpfr.h>

#include "support/ntl.hpp"

namespace {

using bpas::Poly;

NTL::ZZ_pX to_ntl_modular(const Poly &a) {
  NTL::ZZ_pX f;
  for (long i = a.degree(); i >= 0; i--) SetCoeff(f, i, NTL::conv<NTL::ZZ_p>(to_ntl(a[i])));
  return f;
}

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
    const Poly a(prime.field, z);
    NTL::ZZ_p::init(to_ntl(prime.p));
    const NTL::ZZ_pX f = to_ntl_modular(a);
    NTL::vec_pair_ZZ_pX_long theirs;
    std::vector<std::pair<Poly, size_t>> ours;
    const auto times = best_times({[&] { ours = factor(a); }, [&] { CanZass(theirs, f); }});

    require(ours.size() == static_cast<size_t>(theirs.length()), "NTL finds as many factors");
    for (const auto &found : ours) {
      const auto is_same = [factor = to_ntl_modular(found.first)](const auto &pair) { return pair.a == factor; };
      require(std::any_of(theirs.begin(), theirs.end(), is_same), "NTL finds each factor");
    }
    table.row({n, ours.size(), 1e3 * times[0], times[1] / times[0]});
  }
}

void own_costs(Table &table, const char *name, const Prime &prime, size_t n) {
  const auto random = [&](size_t length) { return Poly(prime.field, prime.integers(prime.random(length))); };
  const Poly m = random(n + 1), a = random(n), b = random(n), split = from_roots(a.coefficients());
  bpas::release_memory();
  const double bytes = added_bytes([&] { factor(m); });
  const bpas::Divisor divisor(m);
  const auto times = best_times({
      [&] { mulmod(a, b, divisor); },
      [&] { powmod(Poly::x(prime.field), prime.p, divisor); },
      [&] { compose_mod(a, b, divisor); },
      [&] { roots(split); },
      [&] { factor(m); },
  }, 0.1);
  table.row({name, n, 1e3 * times[0], 1e3 * times[1], 1e3 * times[2], 1e3 * times[3], 1e3 * times[4], bytes / (1 << 20)});
}

}  // namespace

int main() {
  bpas::set_num_threads(1);
  Table table("factor", "Milliseconds at degree n", {"p", "n", "mulmod", "X^p", "compose_mod", "n roots", "factor", "factor, MiB"});
  const mpz_class one = 1;
  own_costs(table, "998244353", Prime(mpz_class(998244353)), 1000);
  own_costs(table, "2^59 - 55", Prime((one << 59) - 55), 2000);
  own_costs(table, "2^255 - 19", Prime((one << 255) - 19), 1000);
  shoup_family();
}
