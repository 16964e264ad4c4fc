/* The inline helper of FFT/src/fft_iter_main.h. */

#ifndef BPAS_ROOTS_INLINE_H
#define BPAS_ROOTS_INLINE_H

#include "../FFT/src/fft_iter_main.h"

/* The tables of omega and of 1/omega. */
static inline void RootsTable2_spf(int n, int r, long long *T, long long *Ti, const Prime_ptr *P) {
  RootsTable_spf(n, r, T, P);
  InverseRootsTable(n, T, Ti);
}

#endif /* BPAS_ROOTS_INLINE_H */
