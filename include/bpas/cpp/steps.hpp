// The steps of the six-step transform as templates. BPAS's callers declare some of these themselves, so
// the signatures can carry no constraint: pointers to raw words are passed on to the paper's C calls.

#ifndef BPAS_CPP_STEPS_HPP
#define BPAS_CPP_STEPS_HPP

#include "../paper.h"

#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

namespace bpas_detail {

// Whether a T is an element by itself, and not a word or an array of words of the selected field.
template <class T, class = void>
struct is_element : std::false_type {};
template <class T>
struct is_element<T, decltype(void(std::declval<T &>() = std::declval<T &>() + std::declval<T &>()))>
    : std::integral_constant<bool, !(std::is_integral<T>::value && sizeof(T) == sizeof(sfixn))> {};

template <class F>
void butterfly(F *a, F *b, std::true_type) {
  F difference = *a - *b;
  *a = *a + *b;
  *b = difference;
}
inline void butterfly(void *a, void *b, std::false_type) { DFT2(a, b); }

template <class F>
void permute(F *x, int m, int n, std::true_type) {
  if (m < 0 || n < 0) return stride_permutation(static_cast<void *>(x), m, n);  // The C call refuses them.
  const std::ptrdiff_t columns = m, rows = n;
  const std::vector<F> input(x, x + rows * columns);
  for (std::ptrdiff_t j = 0; j < columns; j++)
    for (std::ptrdiff_t i = 0; i < rows; i++)
      x[j * rows + i] = input[static_cast<std::size_t>(i * columns + j)];
}
inline void permute(void *x, int m, int n, std::false_type) { stride_permutation(x, m, n); }

template <class F>
void twist(F *x, int m, int n, const F &omega, std::true_type) {
  F ratio(1);
  for (int j = 0; j < n; j++, ratio *= omega) {
    F factor(1);
    for (int i = 0; i < m; i++, factor *= ratio) *x++ *= factor;
  }
}
inline void twist_words(void *x, int m, int n, const void *omega) { twiddle(x, m, n, omega); }
template <class F>
void twist(F *x, int m, int n, const F &omega, std::false_type) {
  twist_words(x, m, n, &omega);
}

}  // namespace bpas_detail

// (*a, *b) becomes (*a + *b, *a - *b).
template <class FiniteField>
void DFT2(FiniteField *a, FiniteField *b) {
  bpas_detail::butterfly(a, b, bpas_detail::is_element<FiniteField>());
}

// Moves element i*m + j to place j*n + i, for i < n and j < m.
template <class FiniteField>
void stride_permutation(FiniteField *x, int m, int n) {
  bpas_detail::permute(x, m, n, bpas_detail::is_element<FiniteField>());
}

// Multiplies element j*m + i by omega^(ij), for i < m and j < n.
template <class FiniteField>
void twiddle(FiniteField *x, int m, int n, FiniteField omega) {
  bpas_detail::twist(x, m, n, omega, bpas_detail::is_element<FiniteField>());
}

// Multiplies each of m*n elements by its entry of w.
template <class FiniteField>
void precomputed_twiddle(FiniteField *x, int m, int n, const FiniteField *w) {
  for (int j = 0; j < n; j++)
    for (int i = 0; i < m; i++) *x++ *= *w++;
}

#endif  // BPAS_CPP_STEPS_HPP
