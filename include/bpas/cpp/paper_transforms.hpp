// The paper's base cases on arrays of the field classes. DFT_general is BPAS's template.

#ifndef BPAS_CPP_PAPER_TRANSFORMS_HPP
#define BPAS_CPP_PAPER_TRANSFORMS_HPP

#include "../../FFT/src/dft_general.h"

// K is the order of omega, a power of two up to 512.
template <class F>
F *DFT_K(F *x, const bpas_detail::field_members<F> &omega) {
  const F &root = static_cast<const F &>(omega);
  int order = 1;
  for (F power = root; order < 512 && !power.isOne(); power *= power) order *= 2;
  return bpas_detail::engine::transform("DFT_K", x, order, 1, root);
}

template <class F>
F *DFT8(F *a, const bpas_detail::field_members<F> &omega) {
  return bpas_detail::engine::transform("DFT8", a, 8, 1, static_cast<const F &>(omega));
}

template <class F>
F *DFT16(F *a, const bpas_detail::field_members<F> &omega) {
  return bpas_detail::engine::transform("DFT16", a, 16, 1, static_cast<const F &>(omega));
}

template <class F>
F *DFT32(F *a, const bpas_detail::field_members<F> &omega) {
  return bpas_detail::engine::transform("DFT32", a, 32, 1, static_cast<const F &>(omega));
}

template <class F>
F *DFT64(F *a, const bpas_detail::field_members<F> &omega) {
  return bpas_detail::engine::transform("DFT64", a, 64, 1, static_cast<const F &>(omega));
}

#endif  // BPAS_CPP_PAPER_TRANSFORMS_HPP
