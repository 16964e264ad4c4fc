// The members that the three field classes share.

#ifndef BPAS_CPP_FIELD_MEMBERS_HPP
#define BPAS_CPP_FIELD_MEMBERS_HPP

#include "constant_integer.hpp"
#include "roots.hpp"

#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>
#include <type_traits>

using std::cout;
using std::endl;

class SmallPrimeField;
class BigPrimeField;
class GeneralizedFermatPrimeField;

namespace bpas_detail {

// Runs the engine's transforms on arrays of the classes.
struct engine;

[[noreturn]] inline void stop(const char *cause) {
  std::cout << cause << std::endl;
  std::exit(1);
}

[[noreturn]] inline void refuse_conversion() {
  stop("BPAS: an element of one prime field class cannot become one of another");
}

template <class T>
using if_integer = typename std::enable_if<std::is_integral<T>::value, int>::type;

// A built-in integer of any type, with nothing cut off.
struct word {
  template <class T, if_integer<T> = 0>
  explicit word(T value) : negative(std::is_signed<T>::value && static_cast<long>(value) < 0), size(value) {
    static_assert(sizeof(T) <= sizeof size, "pass an integer of more than 64 bits as an mpz_class");
    if (negative) size = 0 - size;
  }

  mpz_class integer() const { return negative ? mpz_class(-mpz_class(size)) : mpz_class(size); }

  bool negative;
  unsigned long size;
};

inline mpz_class integer(long long value) { return static_cast<long>(value); }
inline const mpz_class &integer(const mpz_class &value) { return value; }

// F supplies its constructors, characteristic, += -= *= == !=, isZero, inverse, number and
// findPrimitiveRootofUnity. An integer operand becomes an F through a constructor.
template <class F>
class field_members {
 public:
  mpz_class getCharacteristic() const { return F::characteristic; }

  bool isOne() const { return self() == F(1); }
  bool isNegativeOne() const { return self() == F(-1); }
  int isConstant() const { return 1; }
  void zero() { self() = F(); }
  void one() { self() = F(1); }
  void negativeOne() { self() = F(-1); }

  F operator+(const F &b) const { return with(&F::operator+=, self(), b); }
  F operator-(const F &b) const { return with(&F::operator-=, self(), b); }
  F operator*(const F &b) const { return with(&F::operator*=, self(), b); }
  F operator/(const F &b) const { return self() * reciprocal(b); }
  F &operator/=(const F &b) { return self() *= reciprocal(b); }
  F operator-() const { return with(&F::operator-=, F(), self()); }

  // The comparisons order elements by their residues in [0, p).
  bool operator<(const F &b) const { return self().number() < b.number(); }
  bool operator>(const F &b) const { return b < self(); }
  bool operator<=(const F &b) const { return !(b < self()); }
  bool operator>=(const F &b) const { return !(self() < b); }

  // Every power of zero is zero, the 0th too.
  template <class T, if_integer<T> = 0>
  F operator^(T e) const {
    return raised(word(e));
  }
  F operator^(long long e) const { return raised(word(e)); }
  F operator^(const mpz_class &e) const {
    if (self().isZero()) return F();
    F base = e < 0 ? self().inverse() : self();
    return F::from_residue(power_mod(integer(base.number()), abs(e), F::characteristic));
  }
  template <class T>
  F &operator^=(const T &e) {
    return self() = self() ^ e;
  }

  // A field as a Euclidean domain: every division is exact.
  F operator%(const F &) const { return F(); }
  F &operator%=(const F &) { return self() = F(); }
  F remainder(const F &) const { return F(); }
  F quotient(const F &b) const { return self() / b; }
  F euclideanDivision(const F &b, F *q = nullptr) const {
    if (q) *q = self() / b;
    return F();
  }
  F gcd(const F &b) const { return F(self().isZero() && b.isZero() ? 0 : 1); }
  F extendedEuclidean(const F &b, F *s = nullptr, F *t = nullptr) const {
    F g = self().gcd(b), first, second;
    if (!self().isZero()) first = g / self();
    else if (!b.isZero()) second = g / b;
    if (s) *s = first;
    if (t) *t = second;
    return g;
  }
  F unitCanonical(F *u = nullptr, F *v = nullptr) const {
    bool is_zero = self().isZero();
    F unit = is_zero ? F(1) : self();
    if (u) *u = unit;
    if (v) *v = unit.inverse();
    return F(is_zero ? 0 : 1);
  }

  F inverse2() const { return self().isZero() ? F() : self().inverse(); }
  F findPrimitiveRootOfUnity(long n) const { return F::findPrimitiveRootofUnity(n); }

  std::string toString() const { return integer(self().number()).get_str(); }
  void print(std::ostream &stream) const { stream << toString(); }

  template <class X>
  static SmallPrimeField *SPFpointer(X *x) {
    return only<SmallPrimeField>(x);
  }
  template <class X>
  static BigPrimeField *BPFpointer(X *x) {
    return only<BigPrimeField>(x);
  }
  template <class X>
  static GeneralizedFermatPrimeField *GPFpointer(X *x) {
    return only<GeneralizedFermatPrimeField>(x);
  }

 protected:
  // 1/a modulo the characteristic, or 0.
  static mpz_class inverse_residue(const mpz_class &a) {
    mpz_class inverse;
    return mpz_invert(inverse.get_mpz_t(), a.get_mpz_t(), F::characteristic.get_mpz_t()) ? inverse
                                                                                         : mpz_class();
  }

 private:
  F &self() { return static_cast<F &>(*this); }
  const F &self() const { return static_cast<const F &>(*this); }

  static F with(F &(F::*update)(const F &), F a, const F &b) {
    (a.*update)(b);
    return a;
  }

  static F reciprocal(const F &b) {
    if (b.isZero()) stop("BPAS: division by zero in a prime field");
    return b.inverse();
  }

  F raised(word e) const {
    if (self().isZero()) return F();
    F power(1), square = e.negative ? self().inverse() : self();
    for (; e.size; e.size /= 2) {
      if (e.size % 2) power *= square;
      if (e.size > 1) square *= square;
    }
    return power;
  }

  template <class Wanted>
  static Wanted *only(Wanted *x) {
    return x;
  }
  template <class Wanted>
  static Wanted *only(const void *) {
    refuse_conversion();
  }
};

template <class F>
std::ostream &operator<<(std::ostream &stream, const field_members<F> &a) {
  return stream << a.toString();
}

}  // namespace bpas_detail

#endif  // BPAS_CPP_FIELD_MEMBERS_HPP
