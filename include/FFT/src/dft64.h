// The transform of 64 elements of a field class, at a primitive root of unity of order 64. Returns x.

#ifndef BPAS_FFT_DFT64_H
#define BPAS_FFT_DFT64_H

#include "../../bpas/cpp/engine.hpp"

template <class FiniteField>
FiniteField *DFT_64(FiniteField *x, FiniteField omega) {
  return bpas_detail::engine::transform("DFT_64", x, 64, 1, omega);
}

// w holds the first powers of the root.
template <class FiniteField>
FiniteField *DFT_64(FiniteField *x, FiniteField *w) {
  return DFT_64(x, w[1]);
}

#endif  // BPAS_FFT_DFT64_H
