// Polynomials as vectors of GMP's integers, the definitions that results are judged by, and BPAS's forms of both kinds.

#ifndef DENSE_POLYNOMIALS_HPP
#define DENSE_POLYNOMIALS_HPP

#include "../support/check.h"
#include "bpas/dense_polynomials.h"

#include <gmpxx.h>

#include <algorithm>
#include <vector>

// As BPAS's headers declare them, so that the compiler chooses the symbols.
void univariateMultiplication(mpz_class *c, mpz_class *a, int n, mpz_class *b, int m);
struct DenseUnivariateRationalPolynomial {
  void taylorShiftIncrementalCilkFor(mpq_class *c, int n, int B);
};

typedef std::vector<mpz_class> Poly;

inline Poly trimmed(Poly a) {
  while (!a.empty() && a.back() == 0) a.pop_back();
  return a;
}

inline Poly operator+(Poly a, const Poly &b) {
  a.resize(std::max(a.size(), b.size()));
  for (size_t i = 0; i < b.size(); i++) a[i] += b[i];
  return trimmed(a);
}

inline Poly operator*(const Poly &a, const Poly &b) {
  Poly c(a.size() + b.size());
  for (size_t i = 0; i < a.size(); i++)
    for (size_t j = 0; j < b.size(); j++) mpz_addmul(c[i + j].get_mpz_t(), a[i].get_mpz_t(), b[j].get_mpz_t());
  return trimmed(c);
}

// S_k over the integers, by Bareiss's elimination, which leaves the determinants in the last row.
inline Poly subresultant(const Poly &a, const Poly &b, size_t k) {
  std::vector<Poly> rows;
  for (const Poly *x : {&a, &b})
    for (size_t indent = 0; indent + k + 1 < (x == &a ? b : a).size(); indent++) {
      rows.emplace_back(a.size() + b.size() - 2 - k);
      std::copy(x->rbegin(), x->rend(), rows.back().begin() + indent);
    }
  if (rows.empty()) return {1};
  mpz_class previous = 1;
  for (size_t i = 0; i + 1 < rows.size(); previous = rows[i][i], i++) {
    size_t pivot = i;
    while (rows[pivot][i] == 0)
      if (++pivot == rows.size()) return {};
    if (pivot != i)
      for (size_t j = i; j < rows[i].size(); j++) rows[i][j] += rows[pivot][j];
    for (size_t r = i + 1; r < rows.size(); r++)
      for (size_t j = i + 1; j < rows[r].size(); j++)
        rows[r][j] = (rows[r][j] * rows[i][i] - rows[r][i] * rows[i][j]) / previous;
  }
  return trimmed(Poly(rows.back().rbegin(), rows.back().rbegin() + k + 1));
}

template <class T> T *allocate(size_t count) {
  T *block = static_cast<T *>(malloc(count * sizeof(T) + !count));
  CHECK(block);
  return block;
}

// BPAS's form of a, with so many slots to spare. An empty a has lt = -1.
inline DUZP_t *new_DUZP(const Poly &a, size_t spare = 0) {
  DUZP_t *z = allocate<DUZP_t>(1);
  *z = {allocate<mpz_t>(a.size() + spare), long(a.size() + spare), long(a.size()) - 1};
  for (size_t i = 0; i < a.size(); i++) mpz_init_set(z->coefs[i], a[i].get_mpz_t());
  return z;
}

// The coefficients as they are stored, or none for NULL. The polynomial is freed as BPAS frees it.
inline Poly take(DUZP_t *z) {
  Poly a;
  if (!z) return a;
  CHECK(z->lt < z->alloc);
  for (long i = 0; i <= z->lt; i++) a.emplace_back(z->coefs[i]), mpz_clear(z->coefs[i]);
  free(z->coefs), free(z);
  return a;
}

// What `take` gives for a result whose zero is [0].
inline Poly allocated(const Poly &a) { return a.empty() ? Poly{0} : a; }

// An operand modulo a word, which owns its coefficients.
struct Operand {
  std::vector<elem_t> words;
  duspoly_t raw;

  operator duspoly_t *() { return &(raw = {words.data(), long(words.size()), long(words.size()) - 1}); }
};

// The integers modulo an odd word.
struct Modulus {
  mpz_class p;
  Prime_ptr P;

  explicit Modulus(long modulus) : p(modulus) {
    Prime_ptr *constants = smallprimefield_get_prime_constants(modulus);
    P = *constants;
    free(constants);
  }

  mpz_class residue(const mpz_class &z) const { return (z % p + p) % p; }

  mpz_class inverse(mpz_class z) const {
    CHECK(mpz_invert(z.get_mpz_t(), z.get_mpz_t(), p.get_mpz_t()));
    return z;
  }

  Poly reduced(Poly a) const {
    for (mpz_class &z : a) z = residue(z);
    return trimmed(a);
  }

  Operand in_form(const Poly &a) const {
    Operand x{};
    for (const mpz_class &z : a) x.words.push_back(residue(z << 64).get_si());
    return x;
  }

  // The plain coefficients of a result as they are stored, or none for NULL. The result is freed as BPAS frees it.
  Poly take(duspoly_t *x) const {
    Poly a;
    if (!x) return a;
    CHECK(x->lt >= 0 && x->alloc == x->lt + 1);
    const mpz_class scale = inverse(mpz_class(1) << 64);
    for (long i = 0; i <= x->lt; i++) {
      CHECK(x->elems[i] >= 0 && x->elems[i] < P.prime);
      a.push_back(long(x->elems[i]) * scale % p);
    }
    free(x->elems), free(x);
    return a;
  }
};

#endif  // DENSE_POLYNOMIALS_HPP
