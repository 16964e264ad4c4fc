// Part of <bpas/native.hpp>: fields.

#ifndef BPAS_NATIVE_FIELD_HPP
#define BPAS_NATIVE_FIELD_HPP

#include "support.hpp"

namespace bpas {

// A prime field, or the integers modulo any number. It is immutable, copies share their tables, and threads may share it.
class Field {
 public:
  // The fastest Fermat field with p > 2^bits and transforms of at least `length` elements. It never changes between releases.
  static Field choose(size_t bits, size_t length = size_t{1} << 20) { return make(bpas_field_choose, bits, length); }

  // The field of the prime r^k + 1, for k = 1, 2, 4, ..., 256.
  static Field fermat(uint64_t r, size_t k) { return make(bpas_field_new_fermat, r, k); }

  // The field of an odd prime. A composite is refused.
  static Field prime(const mpz_class &p) { return make(bpas_field_new_mpz, p.get_mpz_t()); }

  // The integers modulo any m from 2 on. This ring has no roots of unity and no plans.
  static Field modulo(const mpz_class &m) { return make(bpas_field_new_modulus, m.get_mpz_t()); }

  // The next larger Fermat field with as many digits as this one, and transforms of at least `length` elements.
  Field next(size_t length = size_t{1} << 20) const { return make(bpas_field_next, handle(), length); }

  mpz_class modulus() const {
    mpz_class m;
    check(bpas_field_modulus(handle(), m.get_mpz_t()));
    return m;
  }

  // The 64-bit words of one element.
  size_t words() const noexcept { return words_; }

  // The r of a Fermat field, and 0 for any other.
  uint64_t radix() const noexcept { return bpas_field_radix(handle()); }

  // The exponent of 2 in p - 1, and 0 for a ring from modulo().
  size_t two_adicity() const noexcept { return bpas_field_two_adicity(handle()); }

  // The default primitive n-th root of unity, for any n that divides p - 1. It never changes between releases.
  mpz_class root_of_unity(size_t n) const {
    std::vector<uint64_t> omega(words_);
    mpz_class root;
    check(bpas_root_of_any_order(handle(), omega.data(), n));
    check(bpas_to_mpz(handle(), root.get_mpz_t(), omega.data()));
    return root;
  }

  // For the C calls. It is valid while this field or a copy of it lives.
  const bpas_field *handle() const noexcept { return handle_.get(); }

  // Whether the modulus and the form of elements are the same, however the two fields were made.
  friend bool operator==(const Field &a, const Field &b) {
    if (a.handle() == b.handle()) return true;
    // A single digit is the residue, whatever the radix.
    return a.words_ == b.words_ && (a.words_ == 1 || a.radix() == b.radix()) && a.modulus() == b.modulus();
  }
  friend bool operator!=(const Field &a, const Field &b) { return !(a == b); }

 private:
  explicit Field(const detail::Shared<bpas_field> &made) : handle_(made), words_(bpas_field_words(made.get())) {}

  template <class Make, class... Arguments>
  static Field make(Make constructor, Arguments... arguments) {
    return Field(detail::make_handle(bpas_field_free, constructor, arguments...));
  }

  detail::Shared<bpas_field> handle_;
  size_t words_;
};

namespace detail {

// The handle for a call on two operands, whose fields must be equal.
template <class A, class B>
const bpas_field *common_field(const A &a, const B &b) {
  if (a.field() != b.field()) throw Error(BPAS_ERR_ARGUMENT, "bpas: the operands have different fields");
  return a.field().handle();
}

}  // namespace detail
}  // namespace bpas

#endif  // BPAS_NATIVE_FIELD_HPP
