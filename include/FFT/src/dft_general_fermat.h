// Transforms of K^e elements of a generalized Fermat prime field, at a primitive root of order K^e.

#ifndef BPAS_FFT_DFT_GENERAL_FERMAT_H
#define BPAS_FFT_DFT_GENERAL_FERMAT_H

#include "../../bpas/cpp/engine.hpp"

inline void dft_general_fermat(GeneralizedFermatPrimeField *x, int K, int e,
                               GeneralizedFermatPrimeField omega) {
  bpas_detail::engine::transform("dft_general_fermat", x, K, e, omega);
}

// Undoes dft_general_fermat(x, K, e, omega), the division by K^e included.
inline void inverse_fermat_DFT(GeneralizedFermatPrimeField *x, int K, int e,
                               GeneralizedFermatPrimeField omega) {
  bpas_detail::engine::transform("inverse_fermat_DFT", x, K, e, omega, bpas_detail::inverse);
}

#endif  // BPAS_FFT_DFT_GENERAL_FERMAT_H
