// BPAS's dense polynomials over the integers and the rationals, against GMP and determinants. Every result is freed.

#include "polynomials.hpp"

namespace {

gmp_randclass random_bits(gmp_randinit_default);

// Of exactly this length, with both signs and some zeros.
Poly draw(size_t length, size_t bits) {
  Poly a(length);
  for (mpz_class &z : a) z = random_bits.get_z_bits(bits) * (random_bits.get_z_range(5) - 2);
  if (length && a.back() == 0) a.back() = -1;
  return a;
}

Poly padded(Poly a, size_t zeros) { return a.resize(a.size() + zeros), a; }

void products(const Poly &a, const Poly &b, size_t zeros) {
  const Poly product = a * b;
  Poly left = padded(a, zeros), right = padded(b, zeros);
  DUZP_t *x = new_DUZP(left, 1), *y = new_DUZP(right, 1), *c = multiplyPolynomials_DUZP(x, y);
  CHECK(c->alloc == c->lt + 1 && take(c) == allocated(product));
  multiplyPolynomialsPreAlloc_DUZP(x, y, &(c = nullptr));
  CHECK(c->alloc == c->lt + 1 && take(c) == allocated(product));
  // Outputs that are too short, that have room, and that are too long.
  for (DUZP_t *old : {new_DUZP({7}), new_DUZP({7, 8}, product.size()), new_DUZP(draw(product.size() + 3, 99))}) {
    multiplyPolynomialsPreAlloc_DUZP(x, y, &(c = old));
    CHECK(c == old && take(c) == allocated(product));
  }
  for (size_t spare : {size_t(1), left.size() + 1}) {
    multiplyPolynomials_DUZP_inp(x, &(c = new_DUZP(right, spare)));
    CHECK(take(c) == product);
  }
  CHECK(take(y) == right);
  multiplyPolynomialsPreAlloc_DUZP(x, x, &x);
  multiplyPolynomials_DUZP_inp(x, &x);
  CHECK(take(x) == (a * a) * (a * a));

  if (left.empty() || right.empty()) return;
  Poly out = draw(left.size() + right.size() - 1, 70);
  univariateMultiplication(out.data(), left.data(), left.size(), right.data(), right.size());
  CHECK(trimmed(out) == product);
}

// An empty `quotient` stands for none.
void division(const Poly &a, const Poly &b, const Poly &quotient) {
  DUZP_t untouched, *x = new_DUZP(padded(a, 1)), *y = new_DUZP(padded(b, 2)), *q = &untouched;
  CHECK(divideTest_DUZP(x, y, nullptr) == !quotient.empty() && divideTest_DUZP(x, y, &q) == !quotient.empty());
  CHECK(quotient.empty() ? q == &untouched : q->alloc == q->lt + 1 && take(q) == quotient);
  take(x), take(y);
}

void divisions(const Poly &q, const Poly &b) {
  division(q * b, b, b.empty() ? Poly{0} : allocated(q));
  if (b.size() > 1) division(q * b + Poly{1}, b, {});
  if (!b.empty()) division((q * Poly{0, 2} + Poly{1}) * b, b * Poly{2}, {});
  if (!q.empty()) division(q, {}, {});
}

void resultant(const Poly &a, const Poly &b) {
  const Poly expected = a.empty() || b.empty() ? Poly(a.size() + b.size() == 1, 1) : subresultant(a, b, 0);
  DUZP_t *x = new_DUZP(padded(a, 1)), *y = new_DUZP(b, 1);
  mpz_class bound;
  for (int flag : {0, 1}) CHECK(take(modularResultant_DUZP(x, y, bound.get_mpz_t(), flag, !flag)) == expected);
  take(x), take(y);
}

void null_operands() {
  DUZP_t *x = new_DUZP({1, 2}), *c = nullptr, empty = {nullptr, 0, 0};
  CHECK(!multiplyPolynomials_DUZP(x, nullptr) && !multiplyPolynomials_DUZP(nullptr, x));
  CHECK(take(multiplyPolynomials_DUZP(&empty, x)) == Poly{0});
  multiplyPolynomials_DUZP_inp(x, nullptr), multiplyPolynomialsPreAlloc_DUZP(x, x, nullptr);
  multiplyPolynomials_DUZP_inp(x, &c), multiplyPolynomialsPreAlloc_DUZP(x, nullptr, &c);
  CHECK(divideTest_DUZP(nullptr, x, &c) == 1 && divideTest_DUZP(x, nullptr, &c) == 0 && !c);
  CHECK(!modularResultant_DUZP(nullptr, x, nullptr, 1, 0));
  multiplyPolynomialsPreAlloc_DUZP(nullptr, x, &(c = new_DUZP({7, 8})));
  CHECK(take(c) == Poly{0});
  multiplyPolynomialsPreAlloc_DUZP(x, x, &(c = new_DUZP({})));
  CHECK(take(c) == (Poly{1, 4, 4}));
  multiplyPolynomials_DUZP_inp(nullptr, &x);
  CHECK(!x);
}

// The denominators have up to `twos` factors of 2, and another factor of up to `other`.
void shift(const Poly &numerators, unsigned long twos, unsigned long other) {
  std::vector<mpq_class> c;
  for (const mpz_class &z : numerators) {
    const mpz_class exponent = random_bits.get_z_range(twos + 1);
    c.emplace_back(z, mpz_class(random_bits.get_z_range(other) + 1) << exponent.get_ui());
    c.back().canonicalize();
  }
  // The shift by -1 is an input whose result has much to cancel.
  std::vector<mpq_class> original = c, shifted = c, before = c;
  for (size_t i = 0; i < c.size(); i++)
    for (size_t j = c.size() - 1; j > i; j--) shifted[j - 1] += shifted[j], before[j - 1] -= before[j];
  DenseUnivariateRationalPolynomial object;
  object.taylorShiftIncrementalCilkFor(c.data(), c.size(), 16);
  object.taylorShiftIncrementalCilkFor(before.data(), c.size(), 0);
  // GMP's equality compares numerators and denominators, so it holds only in lowest terms.
  CHECK(c == shifted && before == original);
}

}  // namespace

int main() {
  null_operands();
  for (size_t bits : {2, 64, 300})
    for (size_t n : {0, 1, 2, 5})
      for (size_t m : {0, 1, 4}) {
        const Poly a = draw(n, bits), b = draw(m, bits);
        products(a, b, (n + m + bits) % 3), divisions(a, b), resultant(a, b), resultant(a * b, b);
      }
  products(draw(90, 200), draw(70, 150), 0), divisions(draw(80, 200), draw(60, 100));
  for (size_t n : {1, 2, 7, 40})
    for (unsigned long twos : {0, 1, 64, 200})
      for (unsigned long other : {1ul, 12ul, ~0ul}) shift(padded(draw(n, 130), n % 2), twos, n > 9 ? other % 13 : other);
  shift(Poly(3), 5, 5), shift(draw(170, 64), 0, 1), shift(draw(170, 20), 70, 1);
}
