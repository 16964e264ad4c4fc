// The transform of 8 elements of a field class, at a primitive root of unity of order 8. Returns x.

#ifndef BPAS_FFT_DFT8_H
#define BPAS_FFT_DFT8_H

#include "../../bpas/cpp/engine.hpp"

template <class FiniteField>
FiniteField *DFT_8(FiniteField *x, FiniteField omega) {
  return bpas_detail::engine::transform("DFT_8", x, 8, 1, omega);
}

// w holds the first powers of the root.
template <class FiniteField>
FiniteField *DFT_8(FiniteField *x, FiniteField *w) {
  return DFT_8(x, w[1]);
}

#endif  // BPAS_FFT_DFT8_H
