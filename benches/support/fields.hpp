// Fields, inputs and the GMP transform that every result is checked against.

#ifndef BENCH_FIELDS_HPP
#define BENCH_FIELDS_HPP

#include <bpas.h>
#include <gmpxx.h>

#include <cmath>
#include <memory>
#include <random>

#include "measure.hpp"

using Words = std::vector<uint64_t>;
using Integers = std::vector<mpz_class>;
using Plan = std::unique_ptr<bpas_plan, void (*)(bpas_plan *)>;

inline void check(bpas_status status) {
  if (status != BPAS_OK) require(false, bpas_last_error());
}

// A Fermat field, or with r = 0 any modulus in binary.
struct Prime {
  size_t k;
  uint64_t r;
  mpz_class p;
  std::shared_ptr<bpas_field> field;

  Prime(size_t digits, uint64_t radix) : k(digits), r(radix) {
    bpas_field *made;
    check(bpas_field_new_fermat(&made, r, k));
    field.reset(made, bpas_field_free);
    check(bpas_field_modulus(made, p.get_mpz_t()));
  }

  explicit Prime(const mpz_class &modulus) : r(0), p(modulus) {
    bpas_field *made;
    check(mpz_odd_p(p.get_mpz_t()) && mpz_probab_prime_p(p.get_mpz_t(), 1)
              ? bpas_field_new_mpz(&made, p.get_mpz_t())
              : bpas_field_new_modulus(&made, p.get_mpz_t()));
    field.reset(made, bpas_field_free);
    k = bpas_field_words(made);
  }

  // The first prime of so many bits from 0.7 * 2^bits on that has roots of order 2^twos.
  static Prime of_bits(size_t bits, size_t twos) {
    mpz_class p = (((mpz_class(7) << (bits - twos)) / 10) << twos) + 1;
    while (!mpz_probab_prime_p(p.get_mpz_t(), 1)) p += mpz_class(1) << twos;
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
    check(bpas_root_of_unity(field.get(), omega.data(), n));
    return omega;
  }

  // The first `count` powers of the default root of order n.
  Integers powers(size_t n, size_t count) const {
    const mpz_class omega = integers(root(n))[0];
    Integers all(count, 1);
    for (size_t i = 1; i < count; i++) all[i] = all[i - 1] * omega % p;
    return all;
  }

  Plan plan(size_t n, const uint64_t *omega = nullptr) const {
    bpas_plan *made;
    check(bpas_plan_new(&made, field.get(), n, omega));
    return Plan(made, bpas_plan_free);
  }
};

inline const mpz_class BLS12_381("0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001");

inline mpz_t *raw(Integers &z) { return reinterpret_cast<mpz_t *>(z.data()); }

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
        plan(over.plan(n)),
        x(over.random(n)),
        z(over.integers(x)),
        roots(over.powers(n, n / 2)) {
    ours()();
    gmp()();
    require(prime.integers(x) == z, "the transform agrees with GMP's");
  }

  Job ours() {
    return [this] { check(bpas_fft(plan.get(), x.data(), n)); };
  }

  Job gmp() {
    return [this] { gmp_transform(z.data(), n, roots, 1, prime.p); };
  }
};

#endif
