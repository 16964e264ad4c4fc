// Primitive roots of unity of any order. They never depend on rand() or on the clock.

#ifndef BPAS_CPP_ROOTS_HPP
#define BPAS_CPP_ROOTS_HPP

#include <cstdio>
#include <gmpxx.h>
#include <iostream>
#include <vector>

namespace bpas_detail {

inline mpz_class power_mod(const mpz_class &base, const mpz_class &exponent, const mpz_class &p) {
  mpz_class power;
  mpz_powm(power.get_mpz_t(), base.get_mpz_t(), exponent.get_mpz_t(), p.get_mpz_t());
  return power;
}

// A prime factor of n > 1, by Pollard's rho method.
inline mpz_class prime_factor(mpz_class n) {
  if (mpz_even_p(n.get_mpz_t())) return 2;
  for (unsigned long shift = 1; !mpz_probab_prime_p(n.get_mpz_t(), 24); shift++) {
    mpz_class slow = 2, fast = 2, divisor = 1;
    while (divisor == 1) {
      slow = (slow * slow + shift) % n;
      fast = (fast * fast + shift) % n;
      fast = (fast * fast + shift) % n;
      divisor = gcd(slow - fast, n);
    }
    n = divisor;
  }
  return n;
}

// A primitive n-th root modulo the prime p. If there is none, prints a line and returns -1.
inline mpz_class primitive_root(const mpz_class &n, const mpz_class &p) {
  if (n > 0 && (p - 1) % n == 0) {
    std::vector<mpz_class> primes;
    for (mpz_class rest = n; rest > 1;
         mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), primes.back().get_mpz_t()))
      primes.push_back(prime_factor(rest));
    for (mpz_class g = 1; g < p; ++g) {
      // A square gives no root of even order, and the symbol costs far less than the power.
      if (n % 2 == 0 && mpz_jacobi(g.get_mpz_t(), p.get_mpz_t()) == 1) continue;
      mpz_class root = power_mod(g, (p - 1) / n, p);
      if (power_mod(root, n, p) != 1) break;  // p is composite.
      bool primitive = true;
      for (const mpz_class &q : primes) primitive = primitive && power_mod(root, n / q, p) != 1;
      if (primitive) return root;
    }
  }
  std::cout << "findPrimitiveRootofUnity: there is no primitive root of unity of order " << n.get_str()
            << std::endl;
  return -1;
}

}  // namespace bpas_detail

#endif  // BPAS_CPP_ROOTS_HPP
