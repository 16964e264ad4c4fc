// Butterflies and tables of powers, for any type with the operators of a ring.

#ifndef BPAS_FFT_DFT_UTILS_H
#define BPAS_FFT_DFT_UTILS_H

#include "../../bpas/cpp/steps.hpp"

namespace bpas_detail {

// Writes the first n powers of ratio.
template <class F>
void write_powers(F *out, std::size_t n, const F &ratio) {
  F power(1);
  for (std::size_t i = 0; i < n; i++, power = power * ratio) out[i] = power;
}

}  // namespace bpas_detail

// DFT2 on x[0] and x[1].
template <class FiniteField>
void DFT_2(FiniteField *x, FiniteField /* omega */) {
  bpas_detail::butterfly(x, x + 1, std::true_type());
}

// Exchanges *a and *b.
template <class FiniteField>
void swap(FiniteField *a, FiniteField *b) {
  std::swap(*a, *b);
}
inline void swap(long *a, long *b) { std::swap(*a, *b); }

// omega^i for i < K/2, from new[].
template <class FiniteField>
FiniteField *precomputeInnerPowersOfOmega(FiniteField omega, int K) {
  FiniteField *powers = new FiniteField[K / 2];
  bpas_detail::write_powers(powers, static_cast<std::size_t>(K / 2), omega);
  return powers;
}

// e pointers from new[], of which the last is null. Row l is from new[] too, and with J = K^(e - l - 1) its
// entry i*J + j is omega^(K^l * i * j), for i < K and j < J.
template <class FiniteField>
FiniteField **precomputeOuterPowersOfOmega(int K, int e, FiniteField omega) {
  FiniteField **rows = new FiniteField *[e]();
  const std::size_t radix = static_cast<std::size_t>(K);
  for (int l = 0; l + 1 < e; l++) {
    std::size_t J = 1;
    for (int level = l + 1; level < e; level++) J *= radix;
    rows[l] = new FiniteField[radix * J];
    FiniteField ratio(1);
    for (std::size_t i = 0; i < radix; i++, ratio = ratio * omega)
      bpas_detail::write_powers(rows[l] + i * J, J, ratio);
    omega = ratio;
  }
  return rows;
}

#endif  // BPAS_FFT_DFT_UTILS_H
