// Residues modulo an odd prime below 2^63, in Montgomery form.

#ifndef BPAS_SMALL_PRIME_FIELD_HPP
#define BPAS_SMALL_PRIME_FIELD_HPP

#include "../bpas/cpp/field_members.hpp"
#include "SmallPrimeField_Support.h"

#include <new>

namespace bpas_detail {

// A template, so that a header can define the static.
template <class F>
class with_small_prime : public with_characteristic<F, 883949569> {
 protected:
  static Prime_ptr prime_;
};

template <class F>
Prime_ptr with_small_prime<F>::prime_ = {883949569, 2677397675937103871u, 312186527};

}  // namespace bpas_detail

class SmallPrimeField : public bpas_detail::field_members<SmallPrimeField>,
                        public bpas_detail::with_small_prime<SmallPrimeField> {
 public:
  SmallPrimeField() : form_(0) {}
  SmallPrimeField(long long value) : form_(form_of(bpas_detail::word(value))) {}
  template <class T, bpas_detail::if_integer<T> = 0>
  SmallPrimeField(T value) : form_(form_of(bpas_detail::word(value))) {}
  explicit SmallPrimeField(const BigPrimeField &) { bpas_detail::refuse_conversion(); }
  explicit SmallPrimeField(const GeneralizedFermatPrimeField &) { bpas_detail::refuse_conversion(); }

  static void setPrime(long long p) {
    Prime_ptr *constants = smallprimefield_get_prime_constants(p);
    if (!constants) return;  // The error handler has been told.
    prime_ = *constants;
    std::free(constants);
    characteristic = static_cast<long>(p);
  }
  static long long Prime() { return prime_.prime; }
  static long long getRsquare() { return prime_.rsquare; }
  // b*c/2^64 modulo p.
  static long long Mont(long long b, long long c) { return smallprimefield_mul(b, c, &prime_); }
  static SmallPrimeField findPrimitiveRootofUnity(long long n) {
    return from_residue(bpas_detail::primitive_root(static_cast<long>(n), characteristic));
  }
  static void whichprimefield() { std::cout << "MontSmallPrimeField" << std::endl; }

  long long number() const { return product(form_, 1); }
  bool isZero() const { return form_ == 0; }
  bool operator==(const SmallPrimeField &b) const { return form_ == b.form_; }
  bool operator!=(const SmallPrimeField &b) const { return form_ != b.form_; }

  SmallPrimeField &operator+=(const SmallPrimeField &b) {
    return set(smallprimefield_AddMod(form_, b.form_, Prime()));
  }
  SmallPrimeField &operator-=(const SmallPrimeField &b) {
    return set(smallprimefield_SubMod(form_, b.form_, Prime()));
  }
  SmallPrimeField &operator*=(const SmallPrimeField &b) { return set(product(form_, b.form_)); }

  SmallPrimeField inverse() const {
    if (isZero()) std::cout << "Not invertible!" << std::endl;
    return SmallPrimeField().set(smallprimefield_inv(form_, &prime_));
  }

  // Two words (y, j) from malloc, where y times the Montgomery form is 2^j modulo p.
  long long *pinverse() const {
    long long *pair = static_cast<long long *>(std::malloc(2 * sizeof(long long)));
    if (!pair) throw std::bad_alloc();
    pair[0] = inverse().number();
    pair[1] = 64;
    return pair;
  }

 private:
  friend class bpas_detail::field_members<SmallPrimeField>;
  friend struct bpas_detail::engine;

  static long long product(long long a, long long b) {
    return smallprimefield_Mul_INLINE(a, b, static_cast<long long>(prime_.prime_inv), prime_.prime);
  }
  static long long form_of(bpas_detail::word value) {
    unsigned long p = static_cast<unsigned long>(prime_.prime);
    long long form =
        product(static_cast<long long>(value.size < p ? value.size : value.size % p), prime_.rsquare);
    return value.negative && form ? prime_.prime - form : form;
  }
  static SmallPrimeField from_residue(const mpz_class &z) { return z.get_si(); }

  SmallPrimeField &set(long long form) {
    form_ = form;
    return *this;
  }

  static std::uint64_t radix() { return 0; }
  static std::size_t words() { return 1; }
  void store(std::uint64_t *out) const { *out = static_cast<std::uint64_t>(number()); }
  void load(const std::uint64_t *in) { *this = *in; }

  long long form_;
};

#endif  // BPAS_SMALL_PRIME_FIELD_HPP
