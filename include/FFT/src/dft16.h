// The transform of 16 elements of a field class, at a primitive root of unity of order 16. Returns x.

#ifndef BPAS_FFT_DFT16_H
#define BPAS_FFT_DFT16_H

#include "../../bpas/cpp/engine.hpp"

template <class FiniteField>
FiniteField *DFT_16(FiniteField *x, FiniteField omega) {
  return bpas_detail::engine::transform("DFT_16", x, 16, 1, omega);
}

// w holds the first powers of the root.
template <class FiniteField>
FiniteField *DFT_16(FiniteField *x, FiniteField *w) {
  return DFT_16(x, w[1]);
}

#endif  // BPAS_FFT_DFT16_H
