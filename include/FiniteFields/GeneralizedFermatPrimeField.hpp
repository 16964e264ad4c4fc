// Residues modulo a prime r^k + 1, as k digits in base r.

#ifndef BPAS_GENERALIZED_FERMAT_PRIME_FIELD_HPP
#define BPAS_GENERALIZED_FERMAT_PRIME_FIELD_HPP

#include "../bpas/cpp/field_members.hpp"
#include "../bpas/paper.h"
#include "gfpf_arithmetic_decl.h"
#include "gfpf_gmp_tools_decl.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace bpas_detail {

// A template, so that a header can define the statics.
template <class F>
class with_fermat_prime : public with_default_big_prime<F> {
 public:
  static usfixn64 r;
  static int k;
};

template <class F>
usfixn64 with_fermat_prime<F>::r = (1ULL << 63) + (1ULL << 34);
template <class F>
int with_fermat_prime<F>::k = 8;

}  // namespace bpas_detail

class GeneralizedFermatPrimeField : public bpas_detail::field_members<GeneralizedFermatPrimeField>,
                                    public bpas_detail::with_fermat_prime<GeneralizedFermatPrimeField> {
  typedef GeneralizedFermatPrimeField Element;

 public:
  // The k digits of the canonical form, least significant first.
  mutable usfixn64 *x = nullptr;

  GeneralizedFermatPrimeField() { digits(); }
  GeneralizedFermatPrimeField(long value) : Element() { set(bpas_detail::word(value)); }
  template <class T, bpas_detail::if_integer<T> = 0>
  GeneralizedFermatPrimeField(T value) : Element() {
    set(bpas_detail::word(value));
  }
  // An mpz_class, or an expression that gives one.
  template <class Expression>
  GeneralizedFermatPrimeField(const __gmp_expr<mpz_t, Expression> &value) : Element() {
    setX(value);
  }
  GeneralizedFermatPrimeField(const mpz_class &value) : Element() { setX(value); }
  explicit GeneralizedFermatPrimeField(const SmallPrimeField &) { bpas_detail::refuse_conversion(); }
  explicit GeneralizedFermatPrimeField(const BigPrimeField &) { bpas_detail::refuse_conversion(); }

  GeneralizedFermatPrimeField(const Element &b) { *this = b; }
  GeneralizedFermatPrimeField(Element &&b) noexcept : x(b.x), size_(b.size_) {
    b.x = nullptr;
    b.size_ = 0;
  }
  // It copies in place, even from a temporary, so a pointer taken from x stays valid.
  Element &operator=(const Element &b) {
    if (this != &b) std::copy_n(b.digits(), k, digits());
    return *this;
  }
  ~GeneralizedFermatPrimeField() { delete[] x; }

  static void setPrime(const mpz_class &p, usfixn64 radix, int digit_count) {
    characteristic = p;
    r = radix;
    k = digit_count;
  }
  static mpz_class Prime() { return characteristic; }
  static mpz_class power(const mpz_class &b, const mpz_class &e) {
    return bpas_detail::power_mod(b, e, characteristic);
  }
  static mpz_class findPrimitiveRootofUnity_plain(const mpz_class &n) {
    return bpas_detail::primitive_root(n, characteristic);
  }

  // A primitive n-th root whose power n/2k is r.
  static Element findPrimitiveRootofUnity(const mpz_class &n) {
    const int order = 2 * k;
    if (n < order) throw std::invalid_argument("findPrimitiveRootofUnity: n is below 2k");
    const mpz_class root = findPrimitiveRootofUnity_plain(n);
    if (root < 0 || n % order != 0) return root;
    // The root's power n/2k is r^s for an odd s, so the power j with j*s = 1 modulo 2k is the one.
    const Element low = power(root, n / order), one(1);
    mpz_class j = 1;
    for (int s = 1; s < order; s += 2)
      if (one.MulPowR(s) == low)
        mpz_invert(j.get_mpz_t(), mpz_class(s).get_mpz_t(), mpz_class(order).get_mpz_t());
    while (::gcd(j, n) != 1) j += order;
    return power(root, j);
  }

  void setX(mpz_class value) {
    mpz_mod(value.get_mpz_t(), value.get_mpz_t(), characteristic.get_mpz_t());
    bigint_to_u64vector_radixbased_gmp(digits(), value.get_mpz_t(), r, k);
  }
  mpz_class number() const {
    mpz_class value;
    u64vector_to_radix_based_bigint_gmp(value.get_mpz_t(), digits(), r, k);
    return value;
  }

  bool isZero() const {
    const usfixn64 *first = digits();
    return std::count(first, first + k, 0ULL) == k;
  }
  bool operator==(const Element &b) const {
    const usfixn64 *first = digits();
    return std::equal(first, first + k, b.digits());
  }
  bool operator!=(const Element &b) const { return !(*this == b); }

  Element &operator+=(const Element &b) { return update(BigPrimeFieldAddition, b); }
  Element &operator-=(const Element &b) { return update(BigPrimeFieldSubtraction, b); }
  Element &operator*=(const Element &b) { return update(BigPrimeFieldMultiplication, b); }
  Element MultiP3(const Element &b) { return *this *= b; }

  Element inverse() const { return inverse_residue(number()); }

  // This element times r^s, for s of either sign.
  Element MulPowR(int s) const {
    Element shifted(*this);
    mult_pow_R(shifted.x, s, k, r, 0);
    return shifted;
  }

  // a*b = l + h*r + c*r^2.
  static void mulLong_2(usfixn64 a, usfixn64 b, usfixn64 &l, usfixn64 &h, usfixn64 &c) {
    Rewrite(a, b, r, &l, &h, &c);
  }
  static void mulLong_3(const usfixn64 &a, const usfixn64 &b, usfixn64 &l, usfixn64 &h, usfixn64 &c) {
    mulLong_2(a, b, l, h, c);
  }

  // *g = gcd(a, b) = *s*b + *t*a.
  static void egcd(const mpz_class &a, const mpz_class &b, mpz_class *s, mpz_class *t, mpz_class *g,
                   const mpz_class &) {
    mpz_gcdext(g->get_mpz_t(), s->get_mpz_t(), t->get_mpz_t(), b.get_mpz_t(), a.get_mpz_t());
  }

 private:
  friend class bpas_detail::field_members<Element>;
  friend struct bpas_detail::engine;

  // An object that was moved from, or made under another k, becomes zero instead of being overrun.
  usfixn64 *digits() const {
    if (size_ != k) {
      usfixn64 *fresh = new usfixn64[static_cast<std::size_t>(k)]();
      delete[] x;
      x = fresh;
      size_ = k;
    }
    return x;
  }

  // For an object that is zero.
  void set(bpas_detail::word value) {
    if (value.negative || value.size >= r) setX(value.integer());
    else x[0] = value.size;
  }

  Element &update(sfixn *(*operation)(sfixn *, sfixn *, int, sfixn), const Element &b) {
    operation(reinterpret_cast<sfixn *>(digits()), reinterpret_cast<sfixn *>(b.digits()), k,
              static_cast<sfixn>(r));
    return *this;
  }

  static Element from_residue(const mpz_class &z) { return z; }

  static std::uint64_t radix() { return r; }
  static std::size_t words() { return static_cast<std::size_t>(k); }
  void store(std::uint64_t *out) const { std::copy_n(digits(), k, out); }
  void load(const std::uint64_t *in) { std::copy_n(in, k, digits()); }

  mutable int size_ = 0;
};

#endif  // BPAS_GENERALIZED_FERMAT_PRIME_FIELD_HPP
