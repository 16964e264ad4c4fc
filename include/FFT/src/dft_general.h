// Transforms of K^e elements of a field class, in place and in natural order.

#ifndef BPAS_FFT_DFT_GENERAL_H
#define BPAS_FFT_DFT_GENERAL_H

#include "../../bpas/cpp/engine.hpp"
#include "../../bpas/cpp/steps.hpp"

// omega is any primitive root of unity of order K^e.
template <class FiniteField>
void DFT_general(FiniteField *x, int K, int e, FiniteField omega) {
  bpas_detail::engine::transform("DFT_general", x, K, e, omega);
}

// Undoes DFT_general(x, K, e, omega), the division by K^e included.
template <class FiniteField>
void inverse_DFT(FiniteField *x, int K, int e, FiniteField omega) {
  bpas_detail::engine::transform("inverse_DFT", x, K, e, omega, bpas_detail::inverse);
}

// DFT_general at the root that the tables hold: outer is from precomputeOuterPowersOfOmega, and inner[i]
// is the root's power K^i. The omega argument is not read.
template <class FiniteField>
void precomputed_DFT_general(FiniteField *x, int K, int e, FiniteField /* omega */, FiniteField **outer,
                             FiniteField *inner) {
  const std::size_t n = bpas_detail::length(K, e);
  const FiniteField root = n < 2    ? FiniteField(1)
                           : e == 1 ? inner[0]
                                    : outer[0][n / static_cast<std::size_t>(K) + 1];
  bpas_detail::engine::transform("precomputed_DFT_general", x, K, e, root);
}

// A prime c*2^20 + 1, with c from 27 to 918, that is 1 modulo 2^e, drawn with rand(). For e outside 1..26
// it prints a line and returns -1.
inline long FFTPrime(int e) {
  if (e < 1 || e > 26) {
    std::cout << "FFTPrime: e = " << e << " is not between 1 and 26" << std::endl;
    return -1;
  }
  std::vector<long> primes;
  for (long even = 27L << 20; even <= 918L << 20; even += 1L << 20)
    if (even % (1L << e) == 0 && mpz_probab_prime_p(mpz_class(even + 1).get_mpz_t(), 24))
      primes.push_back(even + 1);
  return primes[static_cast<std::size_t>(std::rand()) % primes.size()];
}

#endif  // BPAS_FFT_DFT_GENERAL_H
