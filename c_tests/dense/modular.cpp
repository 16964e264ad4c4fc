// BPAS's dense polynomials modulo a word prime, against GMP and determinants. Every result is freed.

#include "polynomials.hpp"

#include <thread>

namespace {

class Trial : Modulus {
  gmp_randclass random{gmp_randinit_default};

  // Of exactly this length, with many coefficients near 0 and p.
  Poly draw(size_t length) {
    Poly a(length);
    for (mpz_class &z : a) z = random.get_z_range(3) == 0 ? residue(random.get_z_range(4) - 2) : random.get_z_range(p);
    if (length && a.back() == 0) a.back() = 1;
    return a;
  }

  Poly remainder(Poly a, const Poly &b) const {
    for (const mpz_class scale = inverse(b.back()); a.size() >= b.size(); a.pop_back()) {
      const mpz_class factor = a.back() * scale % p;
      for (size_t i = 0; i < b.size(); i++) a[a.size() - b.size() + i] -= factor * b[i];
    }
    return reduced(a);
  }

  // Euclid's algorithm: the monic gcd, or 1 for two zeros, and the resultant of operands that are not zero.
  Poly euclid(Poly a, Poly b, mpz_class &resultant) const {
    resultant = 1;
    while (!b.empty()) {
      Poly r = remainder(a, b);
      if (r.empty() && b.size() > 1) resultant = 0;
      if (a.size() % 2 == 0 && b.size() % 2 == 0) resultant = -resultant;
      for (size_t i = allocated(r).size(); i < a.size(); i++) resultant = resultant * b.back() % p;
      a = b, b = r;
    }
    return a.empty() ? Poly{1} : reduced(a * Poly{inverse(a.back())});
  }

  void products(const Poly &a, const Poly &b, duspoly_t *x, duspoly_t *y) {
    const Poly product = reduced(a * b);
    duspoly_t *c = x;
    plainMulPolynomialsInForm_spX(x, y, &c, &P);
    CHECK(take(c) == allocated(product));
    for (auto multiply : {KaratsubaMulPolynomialsInForm_spX, fftMulPolynomialsInForm_spX}) {
      multiply(x, y, &(c = x), &P);
      CHECK(take(c) == product);
    }
    plainSqrPolynomialInForm_spX(x, &c, &P);
    CHECK(take(c) == allocated(reduced(a * a)));
  }

  void divisions(const Poly &a, const Poly &b, duspoly_t *x, duspoly_t *y) {
    const Poly rest = remainder(a, b);
    duspoly_t *r = x, *q = x;
    for (auto divide : {plainDivPolynomialsInForm_spX, fastDivPolynomialInForm_wPSInv_4stepFFT_spX}) {
      divide(x, y, &r, &q, &P);
      const Poly quotient = take(q);
      CHECK(take(r) == rest && quotient == trimmed(quotient) && reduced(quotient * b + rest) == a);
      divide(x, y, nullptr, &q, &P), divide(x, y, &r, nullptr, &P), divide(x, y, nullptr, nullptr, &P);
      CHECK(take(q) == quotient && take(r) == rest);
    }
    plainRemPolynomialsInForm_spX(x, y, &r, &P);
    CHECK(take(r) == rest);
  }

  void gcds(const Poly &a, const Poly &b, duspoly_t *x, duspoly_t *y, const Poly &gcd) {
    duspoly_t *u = x, *v = x, *g = x;
    for (auto find : {GCDInForm_spX, plainGCDInForm_spX}) find(x, y, &g, &P), CHECK(take(g) == gcd);
    for (auto find : {extGCDInForm_spX, plainExtGCDInForm_spX}) {
      find(x, y, &u, &v, &g, &P);
      const Poly s = take(u), t = take(v);
      CHECK(take(g) == gcd);
      find(x, y, nullptr, &v, nullptr, &P);
      CHECK(take(v) == t);
      if (a.empty()) CHECK(s.empty() && t == Poly{b.empty() ? 1 : inverse(b.back())});
      else if (b.empty()) CHECK(s == Poly{inverse(a.back())} && t.empty());
      else if (a.size() == gcd.size()) CHECK(s == Poly{inverse(a.back())} && t == Poly{0});
      else if (b.size() == gcd.size()) CHECK(s == Poly{0} && t == Poly{inverse(b.back())});
      else CHECK(reduced(s * a + t * b) == gcd && s.size() + gcd.size() <= b.size() && s.back() != 0 && t.back() != 0);
    }
  }

  // `expected` is empty if nothing is to be written.
  void resultants(duspoly_t *x, duspoly_t *y, const Poly &expected) {
    for (auto find : {sylvResultantInForm_spX, hgcdResultantInForm_spX}) {
      duspoly_t untouched, *res = &untouched;
      find(x, y, &res, &P);
      CHECK(expected.empty() ? res == &untouched : take(res) == expected);
    }
  }

  void chain(const Poly &a, const Poly &b, duspoly_t *x, duspoly_t *y, const Poly &gcd, const Poly &resultant) {
    duspolysA_t *list;
    polysize_t size;
    subresultantChainInForm_spX(x, y, &list, &size, &P);
    const size_t shorter = std::min(a.size(), b.size());
    CHECK(size == list->size && size_t(size) == std::max<size_t>(shorter, 2) - 1);
    for (size_t k = 0; k < size_t(size); k++) {
      const Poly entry = take(list->polys[k]);
      if (k == 0) CHECK(entry == (shorter < 2 ? allocated(resultant) : trimmed(resultant)));
      if (k > 0 && k + 1 < gcd.size()) CHECK(entry == Poly(k + 1));
      else if (shorter >= 2 && a.size() + b.size() < 2 * k + 18) CHECK(entry == reduced(subresultant(a, b, k)));
    }
    free(list->polys), free(list);
  }

  // Every call on two operands, which x and y stand for.
  void all_calls(const Poly &a, const Poly &b, duspoly_t *x, duspoly_t *y) {
    mpz_class value;
    const Poly gcd = euclid(a, b, value);
    const Poly resultant = !a.empty() && !b.empty() ? Poly{residue(value)} : Poly(a.size() + b.size() == 1, 1);
    products(a, b, x, y);
    if (!b.empty()) divisions(a, b, x, y);
    gcds(a, b, x, y, gcd);
    resultants(x, y, resultant);
    chain(a, b, x, y, gcd, resultant);
  }

  // Both orders. The inputs get so many leading zeros, and must not change.
  void pair(const Poly &a, const Poly &b, size_t zeros = 0) {
    Operand x = in_form(a), y = in_form(b);
    x.words.resize(a.size() + zeros), y.words.resize(b.size() + zeros);
    const Operand old_x = x, old_y = y;
    all_calls(a, b, x, y), all_calls(b, a, y, x);
    CHECK(x.words == old_x.words && y.words == old_y.words);
  }

 public:
  explicit Trial(long prime) : Modulus(prime) {}

  void zeros() {
    elem_t zero = 0, junk = -1;
    duspoly_t forms[] = {{&zero, 1, 0}, {&junk, 0, 0}, {nullptr, 3, 2}, {&junk, 1, -1}};
    for (duspoly_t *x : {forms, forms + 1, forms + 2, forms + 3, (duspoly_t *)nullptr})
      for (size_t length = 0; length < 3; length++) {
        const Poly b = draw(length);
        Operand y = in_form(b);
        all_calls({}, b, x, y), all_calls(b, {}, y, x);
      }
  }

  void short_shapes() {
    for (size_t n : {1, 2, 3, 6})
      for (size_t m = 1; m <= n; m++) {
        const Poly a = draw(n), b = draw(m), g = draw(m % 3 + 2);
        pair(a, b, m % 2), pair(reduced(a * g), reduced(b * g));
        Operand x = in_form(a);
        all_calls(a, a, x, x);
      }
    // Quotients of these lengths make defective chains.
    Poly a = draw(1), b;
    for (size_t length : {3, 2, 4, 3}) {
      b = reduced(draw(length) * a + b), a.swap(b);
      pair(a, b);
    }
  }

  void shape(size_t n, size_t m) {
    const Poly b = draw(m);
    pair(draw(n), n % 2 ? b : reduced(b * Poly{inverse(b.back())}));
  }

  void interpolation(size_t n) {
    Poly points(p < n ? p.get_ui() : n);
    const mpz_class step = draw(1)[0];
    for (size_t i = 0; i < points.size(); i++) points[i] = i * step % p;
    for (size_t length : {size_t(0), points.size() / 2, points.size()}) {
      const Poly a = draw(length);
      Poly values(points.size());
      for (size_t i = 0; i < points.size(); i++)
        for (size_t j = length; j-- > 0;) values[i] = (values[i] * points[i] + a[j]) % p;
      Operand t = in_form(points), v = in_form(values);
      CHECK(take(interpolatePolynomialInForm_spX(t.words.data(), v.words.data(), points.size(), &P)) == a);
    }
  }
};

// A thread's destructors may run after the library's own.
struct LastCall {
  ~LastCall() { Trial(65537).shape(5, 3); }
};

// More primes than a thread keeps, twice over, as BPAS's modular algorithms walk through them.
void walk(int first) {
  static thread_local LastCall last_call;
  for (int i = 0; i < 24; i++) Trial(prime64_ptr[first + i % 12].prime).shape(4, 3);
}

}  // namespace

// With an argument, it leaves out the cases whose oracle is slow under valgrind.
int main(int argc, char **) {
  const bool is_brief = argc > 1;
  for (long p : {3L, 17L, 998244353L, (1L << 50) - 27, (1L << 61) - 1, (29L << 57) + 1, 9223372036854775783L}) {
    if (is_brief && p != 17 && p != (29L << 57) + 1) continue;
    Trial trial(p);
    trial.zeros(), trial.short_shapes();
    trial.shape(70, 60), trial.shape(131, 9);
    for (size_t n : {1, 2, 9, 70}) trial.interpolation(n);
  }
  // Past the crossovers, with roots of unity and without.
  if (!is_brief)
    for (long p : {(29L << 57) + 1, (1L << 61) - 1}) Trial(p).shape(421, 410), Trial(p).interpolation(200);
  std::thread first(walk, 0), second(walk, 5);
  first.join(), second.join();
}
