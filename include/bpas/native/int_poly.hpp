// Part of <bpas/native.hpp>: polynomials over the integers.

#ifndef BPAS_NATIVE_INT_POLY_HPP
#define BPAS_NATIVE_INT_POLY_HPP

#include <algorithm>
#include <initializer_list>
#include <ostream>

#include "support.hpp"

namespace bpas {

// A polynomial over the integers, with no leading zeros.
class IntPoly {
 public:
  // The zero polynomial.
  IntPoly() = default;

  // The coefficients start with the constant term.
  IntPoly(std::vector<mpz_class> coefficients) : coefficients_(std::move(coefficients)) { trim(); }
  IntPoly(std::initializer_list<mpz_class> coefficients) : coefficients_(coefficients) { trim(); }
  template <class T, class = detail::IfInteger<T>>
  IntPoly(const std::vector<T> &coefficients) : IntPoly(std::vector<mpz_class>(coefficients.begin(), coefficients.end())) {}

  // A constant. So a number can be an operand wherever a polynomial can.
  template <class T, class = detail::IfInteger<T>>
  IntPoly(const T &constant) : IntPoly{mpz_class(constant)} {}

  // The polynomial x.
  static IntPoly x() { return {0, 1}; }

  const std::vector<mpz_class> &coefficients() const noexcept { return coefficients_; }

  // The number of coefficients, and the array that the C calls take. They must only read it.
  size_t size() const noexcept { return coefficients_.size(); }
  mpz_t *data() const noexcept { return detail::mpz_array(coefficients_); }

  // -1 for zero.
  long degree() const noexcept { return static_cast<long>(size()) - 1; }

  // The coefficient of x^i, which is 0 past the end. It is const so that a[i] = z does not compile.
  const mpz_class operator[](size_t i) const { return i < size() ? coefficients_[i] : mpz_class(); }

  // Changes the coefficient of x^i, which may lie past the end.
  void set(size_t i, mpz_class z) {
    if (i >= size()) coefficients_.resize(std::max(i, i + 1));
    coefficients_[i].swap(z);
    trim();
  }

  // The value at a point.
  mpz_class operator()(const mpz_class &point) const {
    mpz_class value;
    for (size_t i = size(); i--;) value = value * point + coefficients_[i];
    return value;
  }

  IntPoly &operator+=(const IntPoly &b) { return assign(mpz_add, *this, b); }
  IntPoly &operator-=(const IntPoly &b) { return assign(mpz_sub, *this, b); }
  IntPoly &operator*=(const IntPoly &b) { return *this = *this * b; }
  IntPoly &operator/=(const IntPoly &b) { return *this = *this / b; }

  friend IntPoly operator+(const IntPoly &a, const IntPoly &b) { return std::move(IntPoly().assign(mpz_add, a, b)); }
  friend IntPoly operator-(const IntPoly &a, const IntPoly &b) { return std::move(IntPoly().assign(mpz_sub, a, b)); }
  friend IntPoly operator-(const IntPoly &a) { return IntPoly() - a; }

  friend IntPoly operator*(const IntPoly &a, const IntPoly &b) {
    std::vector<mpz_class> product(detail::product_length(a.size(), b.size()));
    check(bpas_poly_mul_mpz(detail::mpz_array(product), a.data(), a.size(), b.data(), b.size()));
    return IntPoly(std::move(product));
  }

  // The exact quotient. If b does not divide a, the Error has the status BPAS_ERR_ARGUMENT.
  friend IntPoly operator/(const IntPoly &a, const IntPoly &b) {
    if (b.size() == 0) throw Error(BPAS_ERR_NOT_INVERTIBLE, "bpas::IntPoly: division by zero");
    std::vector<mpz_class> quotient(detail::quotient_length(a.size(), b.size()));
    int exact = 0;
    check(bpas_poly_divides_mpz(&exact, detail::mpz_array(quotient), a.data(), a.size(), b.data(), b.size()));
    if (!exact) throw Error(BPAS_ERR_ARGUMENT, "bpas::IntPoly: the division is not exact");
    return IntPoly(std::move(quotient));
  }

  friend bool operator==(const IntPoly &a, const IntPoly &b) { return a.coefficients_ == b.coefficients_; }
  friend bool operator!=(const IntPoly &a, const IntPoly &b) { return !(a == b); }

  // As in x^2 - 3*x + 2.
  friend std::ostream &operator<<(std::ostream &stream, const IntPoly &a) {
    return stream << detail::polynomial_text(a.coefficients_);
  }

 private:
  void trim() {
    while (size() > 0 && coefficients_.back() == 0) coefficients_.pop_back();
  }

  // Either operand may be this polynomial.
  IntPoly &assign(void (*combine)(mpz_ptr, mpz_srcptr, mpz_srcptr), const IntPoly &a, const IntPoly &b) {
    const mpz_class zero;
    const auto term = [&zero](const IntPoly &p, size_t i) { return (i < p.size() ? p.coefficients_[i] : zero).get_mpz_t(); };
    coefficients_.resize(std::max(a.size(), b.size()));
    for (size_t i = 0; i < size(); i++) combine(coefficients_[i].get_mpz_t(), term(a, i), term(b, i));
    trim();
    return *this;
  }

  std::vector<mpz_class> coefficients_;
};

// Whether a is a multiple of b over the integers. b must not be zero.
inline bool is_divisible(const IntPoly &a, const IntPoly &b) {
  int exact = 0;
  check(bpas_poly_divides_mpz(&exact, nullptr, a.data(), a.size(), b.data(), b.size()));
  return exact != 0;
}

// a^e for an e that is not negative. 0^0 is 1.
inline IntPoly pow(const IntPoly &a, long e) {
  detail::check_exponent(e);
  return e ? detail::positive_power(a, static_cast<unsigned long>(e)) : IntPoly{1};
}

inline IntPoly derivative(const IntPoly &a) { return detail::differentiated(a.coefficients()); }

// The greatest common divisor, content included, with a positive leading coefficient. It is zero if a and b are.
inline IntPoly gcd(const IntPoly &a, const IntPoly &b) {
  std::vector<mpz_class> g(std::max(a.size(), b.size()));
  size_t length = 0;
  check(bpas_poly_gcd_mpz(detail::mpz_array(g), &length, a.data(), a.size(), b.data(), b.size()));
  return IntPoly(std::move(g));
}

// Sylvester's determinant: 0 if either polynomial is zero, and 1 for two other constants.
inline mpz_class resultant(const IntPoly &a, const IntPoly &b) {
  mpz_class value;
  check(bpas_poly_resultant_mpz(value.get_mpz_t(), a.data(), a.size(), b.data(), b.size()));
  return value;
}

// a(x + c), which is fastest for c = 1 and c = -1.
inline IntPoly taylor_shift(const IntPoly &a, const mpz_class &c) {
  std::vector<mpz_class> shifted(a.size());
  check(bpas_poly_taylor_shift_mpz(detail::mpz_array(shifted), a.data(), a.size(), c.get_mpz_t()));
  return IntPoly(std::move(shifted));
}

// a * b. Long factors are multiplied by transforms, on all cores.
inline mpz_class integer_mul(const mpz_class &a, const mpz_class &b) {
  mpz_class product;
  check(bpas_mul_mpz(product.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()));
  return product;
}

}  // namespace bpas

#endif  // BPAS_NATIVE_INT_POLY_HPP
