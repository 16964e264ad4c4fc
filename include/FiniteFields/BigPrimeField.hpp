// Residues modulo any prime, as GMP integers.

#ifndef BPAS_BIG_PRIME_FIELD_HPP
#define BPAS_BIG_PRIME_FIELD_HPP

#include "../bpas/cpp/field_members.hpp"

#include <utility>

class BigPrimeField : public bpas_detail::field_members<BigPrimeField>,
                      public bpas_detail::with_default_big_prime<BigPrimeField> {
 public:
  BigPrimeField() {}
  BigPrimeField(long value) : residue_(value) { reduce(); }
  template <class T, bpas_detail::if_integer<T> = 0>
  BigPrimeField(T value) : residue_(bpas_detail::word(value).integer()) {
    reduce();
  }
  // An mpz_class, or an expression that gives one.
  template <class Expression>
  BigPrimeField(const __gmp_expr<mpz_t, Expression> &value) : residue_(value) {
    reduce();
  }
  BigPrimeField(const mpz_class &value) : residue_(value) { reduce(); }
  // Any other class that holds a GMP integer, such as BPAS's Integer.
  template <class Z, class = decltype(std::declval<const Z &>().get_mpz_t()),
            typename std::enable_if<!std::is_base_of<mpz_class, Z>::value, int>::type = 0>
  explicit BigPrimeField(const Z &value) {
    mpz_mod(residue_.get_mpz_t(), value.get_mpz_t(), characteristic.get_mpz_t());
  }
  explicit BigPrimeField(const SmallPrimeField &) { bpas_detail::refuse_conversion(); }
  explicit BigPrimeField(const GeneralizedFermatPrimeField &) { bpas_detail::refuse_conversion(); }

  static void setPrime(const mpz_class &p) {
    if (p < 2) bpas_detail::stop("BigPrimeField::setPrime: the prime is below 2");
    characteristic = p;
  }
  static mpz_class Prime() { return characteristic; }
  static BigPrimeField findPrimitiveRootofUnity(const mpz_class &n) {
    return bpas_detail::primitive_root(n, characteristic);
  }
  static void whichprimefield() { std::cout << "BigPrimeField" << std::endl; }

  mpz_class number() const { return residue_; }
  bool isZero() const { return residue_ == 0; }
  bool operator==(const BigPrimeField &b) const { return residue_ == b.residue_; }
  bool operator!=(const BigPrimeField &b) const { return residue_ != b.residue_; }

  BigPrimeField &operator+=(const BigPrimeField &b) {
    residue_ += b.residue_;
    if (residue_ >= characteristic) residue_ -= characteristic;
    return *this;
  }
  BigPrimeField &operator-=(const BigPrimeField &b) {
    residue_ -= b.residue_;
    if (residue_ < 0) residue_ += characteristic;
    return *this;
  }
  BigPrimeField &operator*=(const BigPrimeField &b) {
    residue_ *= b.residue_;
    reduce();
    return *this;
  }

  BigPrimeField inverse() const { return inverse_residue(residue_); }

  // The integer gcd of the two residues.
  BigPrimeField gcd(const BigPrimeField &b) const {
    BigPrimeField g;
    mpz_gcd(g.residue_.get_mpz_t(), residue_.get_mpz_t(), b.residue_.get_mpz_t());
    return g;
  }

 private:
  friend class bpas_detail::field_members<BigPrimeField>;
  friend struct bpas_detail::engine;

  static BigPrimeField from_residue(const mpz_class &z) { return z; }
  void reduce() { mpz_mod(residue_.get_mpz_t(), residue_.get_mpz_t(), characteristic.get_mpz_t()); }

  static std::uint64_t radix() { return 0; }
  static std::size_t words() { return mpz_size(characteristic.get_mpz_t()); }
  void store(std::uint64_t *out) const {
    for (std::size_t i = 0; i < words(); i++)
      out[i] = mpz_getlimbn(residue_.get_mpz_t(), static_cast<mp_size_t>(i));
  }
  void load(const std::uint64_t *in) { mpz_import(residue_.get_mpz_t(), words(), -1, sizeof *in, 0, 0, in); }

  mpz_class residue_;
};

#endif  // BPAS_BIG_PRIME_FIELD_HPP
