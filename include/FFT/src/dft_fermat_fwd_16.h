// The transform of 16 elements at r, unscaled, for k = 8. It returns x.

#ifndef BPAS_FFT_DFT_FERMAT_FWD_16_H
#define BPAS_FFT_DFT_FERMAT_FWD_16_H

#include "../../bpas/cpp/engine.hpp"

inline GeneralizedFermatPrimeField *dft_fermat_fwd_16(GeneralizedFermatPrimeField *x) {
  const GeneralizedFermatPrimeField root = GeneralizedFermatPrimeField(1).MulPowR(1);
  return bpas_detail::engine::transform("dft_fermat_fwd_16", x, 16, 1, root);
}

#endif  // BPAS_FFT_DFT_FERMAT_FWD_16_H
