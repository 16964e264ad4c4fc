// The transform of 32 elements of a field class, at a primitive root of unity of order 32. Returns x.

#ifndef BPAS_FFT_DFT32_H
#define BPAS_FFT_DFT32_H

#include "../../bpas/cpp/engine.hpp"

template <class FiniteField>
FiniteField *DFT_32(FiniteField *x, FiniteField omega) {
  return bpas_detail::engine::transform("DFT_32", x, 32, 1, omega);
}

// w holds the first powers of the root.
template <class FiniteField>
FiniteField *DFT_32(FiniteField *x, FiniteField *w) {
  return DFT_32(x, w[1]);
}

#endif  // BPAS_FFT_DFT32_H
