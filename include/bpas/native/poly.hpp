// Part of <bpas/native.hpp>: polynomials over a field or modulo any number, and their operators.

#ifndef BPAS_NATIVE_POLY_HPP
#define BPAS_NATIVE_POLY_HPP

#include "vector.hpp"

namespace bpas {

// A polynomial with no leading zeros. The two operands of a call must have equal fields.
class Poly {
 public:
  // The coefficients start with the constant term, and may have any sign and size.
  Poly(const Field &field, const std::vector<mpz_class> &coefficients) : Poly(Vector(field, coefficients)) {}
  template <class T, class = detail::IfInteger<T>>
  Poly(const Field &field, const std::vector<T> &coefficients) : Poly(Vector(field, coefficients)) {}

  // A constant.
  template <class T, class = detail::IfInteger<T>>
  Poly(const Field &field, const T &constant) : Poly(Vector(field, {mpz_class(constant)})) {}

  explicit Poly(Vector coefficients) : coefficients_(std::move(coefficients)) { trim(); }

  // The zero polynomial.
  explicit Poly(const Field &field) : coefficients_(Vector::zeros(field, 0)) {}

  // The polynomial x.
  static Poly x(const Field &field) { return Poly(field, {0, 1}); }

  const Field &field() const noexcept { return coefficients_.field(); }
  const Vector &coefficients() const noexcept { return coefficients_; }

  // The number of coefficients, and their raw words.
  size_t size() const noexcept { return coefficients_.size(); }
  const uint64_t *data() const noexcept { return coefficients_.data(); }

  // -1 for zero.
  long degree() const noexcept { return static_cast<long>(size()) - 1; }

  // The residue of the coefficient of x^i, which is 0 past the end. It is const so that a[i] = z does not compile.
  const mpz_class operator[](size_t i) const { return i < size() ? coefficients_[i] : mpz_class(); }

  // Changes the coefficient of x^i, which may lie past the end.
  void set(size_t i, const mpz_class &z) {
    const Vector element(field(), {z});
    if (i >= size()) coefficients_.resize(std::max(i, i + 1));
    std::copy_n(element.data(), field().words(), coefficients_.data() + i * field().words());
    trim();
  }

  // The value at a point.
  mpz_class operator()(const mpz_class &point) const {
    Vector value(field(), {point});
    check(bpas_poly_evaluate(field().handle(), value.data(), data(), size(), value.data(), 1));
    return value[0];
  }

  Poly &operator+=(const Poly &b) { return accumulate(bpas_add, b); }
  Poly &operator-=(const Poly &b) { return accumulate(bpas_sub, b); }
  Poly &operator*=(const Poly &b) { return *this = *this * b; }
  Poly &operator/=(const Poly &b) { return *this = *this / b; }
  Poly &operator%=(const Poly &b) { return *this = *this % b; }

  friend Poly operator+(const Poly &a, const Poly &b) { return sum(a, b, false); }
  friend Poly operator-(const Poly &a, const Poly &b) { return sum(a, b, true); }
  friend Poly operator-(const Poly &a) { return Poly(-a.coefficients_); }

  friend Poly operator*(const Poly &a, const Poly &b) {
    Vector product = Vector::for_overwrite(a.field(), detail::product_length(a.size(), b.size()));
    check(bpas_poly_mul(detail::common_field(a, b), product.data(), a.data(), a.size(), b.data(), b.size()));
    return Poly(std::move(product));
  }

  // The quotient and the remainder. The leading coefficient of b must be invertible.
  friend Poly operator/(const Poly &a, const Poly &b) { return divide(a, b, true, false).first; }
  friend Poly operator%(const Poly &a, const Poly &b) { return divide(a, b, false, true).second; }
  friend std::pair<Poly, Poly> divrem(const Poly &a, const Poly &b);

  friend bool operator==(const Poly &a, const Poly &b) { return a.coefficients_ == b.coefficients_; }
  friend bool operator!=(const Poly &a, const Poly &b) { return !(a == b); }

  // As in x^2 + 3*x + 2, with residues from 0 to p - 1.
  friend std::ostream &operator<<(std::ostream &stream, const Poly &a) {
    return stream << detail::polynomial_text(a.coefficients_.numbers());
  }

 private:
  void trim() {
    const size_t words = field().words();
    size_t used = size() * words;
    while (used > 0 && data()[used - 1] == 0) used--;
    coefficients_.resize((used + words - 1) / words);
  }

  Poly &accumulate(decltype(&bpas_add) combine, const Poly &b) {
    const bpas_field *f = detail::common_field(*this, b);
    if (size() < b.size()) coefficients_.resize(b.size());
    const bpas_status status = combine(f, coefficients_.data(), data(), b.data(), b.size());
    trim();
    check(status);
    return *this;
  }

  static Poly sum(const Poly &a, const Poly &b, bool subtracts) {
    const bpas_field *f = detail::common_field(a, b);
    const bool b_is_longer = a.size() < b.size();
    const Poly &longer = b_is_longer ? b : a;
    const size_t shared = std::min(a.size(), b.size()), rest = longer.size() - shared, words = a.field().words();
    Vector out = Vector::for_overwrite(a.field(), longer.size());
    check((subtracts ? bpas_sub : bpas_add)(f, out.data(), a.data(), b.data(), shared));
    const uint64_t *tail = longer.data() + shared * words;
    if (subtracts && b_is_longer) check(bpas_neg(f, out.data() + shared * words, tail, rest));
    else std::copy_n(tail, rest * words, out.data() + shared * words);
    return Poly(std::move(out));
  }

  // A result that is not wanted is zero.
  static std::pair<Poly, Poly> divide(const Poly &a, const Poly &b, bool wants_quotient, bool wants_remainder) {
    const bpas_field *f = detail::common_field(a, b);
    if (b.size() == 0) throw Error(BPAS_ERR_NOT_INVERTIBLE, "bpas::Poly: division by zero");
    Vector q = Vector::for_overwrite(a.field(), wants_quotient ? detail::quotient_length(a.size(), b.size()) : 0);
    Vector r = Vector::for_overwrite(a.field(), wants_remainder ? b.size() - 1 : 0);
    check(bpas_poly_divrem(f, q.size() ? q.data() : nullptr, r.size() ? r.data() : nullptr, a.data(), a.size(), b.data(),
                           b.size()));
    return {Poly(std::move(q)), Poly(std::move(r))};
  }

  Vector coefficients_;
};

// An integer on either side of an operator stands for a constant. A floating-point number does not compile.
#define BPAS_WITH_INTEGER(Result, op)                                                    \
  template <class T, class = detail::IfInteger<T>>                                       \
  Result operator op(const Poly &a, const T &c) { return a op Poly(a.field(), c); }      \
  template <class T, class = detail::IfInteger<T>>                                       \
  Result operator op(const T &c, const Poly &a) { return Poly(a.field(), c) op a; }
#define BPAS_WITH_INTEGER_AND_ASSIGNMENT(op)       \
  BPAS_WITH_INTEGER(Poly, op)                      \
  template <class T, class = detail::IfInteger<T>> \
  Poly &operator op##=(Poly &a, const T &c) { return a op##= Poly(a.field(), c); }
BPAS_WITH_INTEGER_AND_ASSIGNMENT(+)
BPAS_WITH_INTEGER_AND_ASSIGNMENT(-)
BPAS_WITH_INTEGER_AND_ASSIGNMENT(*)
BPAS_WITH_INTEGER_AND_ASSIGNMENT(/)
BPAS_WITH_INTEGER(bool, ==)
BPAS_WITH_INTEGER(bool, !=)
#undef BPAS_WITH_INTEGER_AND_ASSIGNMENT
#undef BPAS_WITH_INTEGER

// The quotient and the remainder, for the cost of one. The leading coefficient of b must be invertible.
inline std::pair<Poly, Poly> divrem(const Poly &a, const Poly &b) { return Poly::divide(a, b, true, true); }

// a^e for an e that is not negative. 0^0 is 1.
inline Poly pow(const Poly &a, long e) {
  detail::check_exponent(e);
  return e ? detail::positive_power(a, static_cast<unsigned long>(e)) : Poly(a.field(), {1});
}

}  // namespace bpas

#endif  // BPAS_NATIVE_POLY_HPP
