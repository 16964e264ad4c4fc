// Fields, inputs and the GMP transform that every result is checked against.

#ifndef BENCH_FIELDS_HPP
#define BENCH_FIELDS_HPP

#include <bpas.h>

#include <bpas/native.hpp>
#include <cmath>
#include <memory>
#include <random>

#include "measure.hpp"

using Words = std::vector<uint64_t>;
using Integers = std::vector<mpz_class>;
using bpas::check;
using bpas::Plan;

// A field with the numbers that the tables print. r is 0 unless it is a Fermat field.
struct Prime {
  bpas::Field field;
  size_t k;
  uint64_t r;
  mpz_class p;

  explicit Prime(const bpas::Field &made) : field(made), k(made.words()), r(made.radix()), p(made.modulus()) {}
  Prime(size_t digits, uint64_t radix) : Prime(bpas::Field::fermat(radix, digits)) {}
  explicit Prime(const mpz_class &m) : Prime(m > 2 && is_prime(m) ? bpas::Field::prime(m) : bpas::Field::modulo(m)) {}

  static bool is_prime(const mpz_class &m) { return mpz_probab_prime_p(m.get_mpz_t(), 1); }

  static bool is_fermat_prime(uint64_t r, size_t k) {
    mpz_class power;
    mpz_ui_pow_ui(power.get_mpz_t(), r, k);
    return is_prime(power + 1);
  }

  // The first prime of so many bits from 0.7 * 2^bits on that has roots of order 2^twos.
  static Prime of_bits(size_t bits, size_t twos) {
    mpz_class p = (((mpz_class(7) << (bits - twos)) / 10) << twos) + 1;
    while (!is_prime(p)) p += mpz_class(1) << twos;
    return Prime(p);
  }

  // The first prime of BPAS's list for k digits.
  static Prime listed(size_t k) {
    const srgfn_prime *lists[] = {p_list_1, p_list_2, p_list_3, p_list_4,
                                  p_list_5, p_list_6, p_list_7, p_list_8};
    return Prime(k, lists[__builtin_ctzl(k) - 1][0].radix);
  }

  double radix_bits() const { return std::log2(static_cast<double>(r)); }

  Words random(size_t n) const {
    static std::mt19937_64 generator;
    Words x(n * k);
    for (uint64_t &digit : x) digit = r ? generator() % r : generator();
    const mpz_class top = p >> 64 * (k - 1);
    for (size_t i = k - 1; !r && top.fits_ulong_p() && i < x.size(); i += k) x[i] %= top.get_ui();
    return x;
  }

  // By Horner's rule, so that the library's own conversion is not the judge.
  Integers integers(const Words &x) const {
    Integers z(x.size() / k);
    for (size_t i = x.size(); i--;) {
      if (r) z[i / k] *= r;
      else z[i / k] <<= 64;
      z[i / k] += x[i];
    }
    return z;
  }

  Words root(size_t n) const {
    Words omega(k);
    check(bpas_root_of_unity(field.handle(), omega.data(), n));
    return omega;
  }

  // The first `count` powers of the default root of order n.
  Integers powers(size_t n, size_t count) const {
    const mpz_class omega = field.root_of_unity(n);
    Integers all(count, 1);
    for (size_t i = 1; i < count; i++) all[i] = all[i - 1] * omega % p;
    return all;
  }
};

inline const mpz_class BLS12_381("0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001");

inline mpz_t *raw(Integers &z) { return bpas::detail::mpz_array(z); }

// Decimation in time on n items, natural order in and out. butterfly(i, j, e) takes items i and j to
// their sum and difference, after multiplying item j by the root to the power e.
template <class Swap, class Butterfly>
void radix_two(size_t n, Swap exchange, Butterfly butterfly) {
  for (size_t i = 0, mirrored = 0; i + 1 < n; i++) {
    if (i < mirrored) exchange(i, mirrored);
    mirrored ^= n - (n >> (1 + __builtin_ctzl(~i)));
  }
  for (size_t span = 1, step = n / 2; span < n; span *= 2, step /= 2)
    for (size_t start = 0; start < n; start += 2 * span)
      for (size_t i = 0; i < span; i++) butterfly(start + i, start + span + i, i * step);
}

// roots[e * spacing] is the root of order n to the power e.
inline void gmp_transform(mpz_class *x, size_t n, const Integers &roots, size_t spacing, const mpz_class &p) {
  static mpz_class turned;
  const auto exchange = [&](size_t i, size_t j) { x[i].swap(x[j]); };
  radix_two(n, exchange, [&](size_t i, size_t j, size_t e) {
    if (e == 0) {
      turned = x[j];
    } else {
      turned = x[j] * roots[e * spacing];
      turned %= p;
    }
    x[j] = x[i] - turned;
    x[i] += turned;
    if (sgn(x[j]) < 0) x[j] += p;
    if (x[i] >= p) x[i] -= p;
  });
}

// One vector, transformed again and again by us and by GMP. The first results are compared.
struct TransformPair {
  Prime prime;
  size_t n;
  Plan plan;
  Words x;
  Integers z, roots;

  TransformPair(const Prime &over, size_t length)
      : prime(over),
        n(length),
        plan(over.field, n),
        x(over.random(n)),
        z(over.integers(x)),
        roots(over.powers(n, n / 2)) {
    ours()();
    gmp()();
    require(prime.integers(x) == z, "the transform agrees with GMP's");
  }

  Job ours() {
    return [this] { check(bpas_fft(plan.handle(), x.data(), n)); };
  }

  Job gmp() {
    return [this] { gmp_transform(z.data(), n, roots, 1, prime.p); };
  }
};

#endif
