// The three field classes beside plain GMP integers.

#ifndef SUPPORT_CLASSES_HPP
#define SUPPORT_CLASSES_HPP

#include "child.h"
#include "oracle.h"

typedef SmallPrimeField S;
typedef BigPrimeField B;
typedef GeneralizedFermatPrimeField G;
typedef mpz_class Z;

inline Z power(const Z &base, const Z &exponent, const Z &p) {
  Z z;
  mpz_powm(z.get_mpz_t(), base.get_mpz_t(), exponent.get_mpz_t(), p.get_mpz_t());
  return z;
}

inline Z fermat_number(uint64_t r, int k) {
  Z z;
  mpz_ui_pow_ui(z.get_mpz_t(), r, k);
  return z + 1;
}

inline void set_fermat(uint64_t r, int k) { G::setPrime(fermat_number(r, k), r, k); }

inline Z residue(const Z &z, const Z &p) { return (z % p + p) % p; }

inline Z value(const S &a) { return static_cast<long>(a.number()); }
inline Z value(const B &a) { return a.number(); }

// Read from the public digits, which must be canonical.
inline Z value(const G &a) {
  oracle o;
  oracle_init_fermat(&o, G::r, G::k);
  std::vector<uint64_t> digits(a.x, a.x + G::k);
  Z z;
  value_of(&o, z.get_mpz_t(), digits.data());
  CHECK(holds(&o, digits.data(), z.get_mpz_t()));
  mpz_clear(o.p);
  return z;
}

template <class F>
bool is(const F &a, const Z &z) {
  return value(a) == residue(z, F::characteristic);
}

template <class F>
F element(const Z &z) {
  return F(z);
}
template <>
inline S element<S>(const Z &z) {
  return residue(z, S::characteristic).get_si();
}

// Often one next to 0 or to p/2.
inline Z random_residue(const Z &p) {
  Z z = static_cast<long>(random_word() % 5) - 2;
  uint64_t kind = random_word() % 4;
  if (kind == 1) z += p / 2;
  while (kind > 1 && abs(z) < p) z = (z << 64) + random_word();
  return residue(z, p);
}

// What `body` writes to cout.
template <class Body>
std::string printed(Body body) {
  std::ostringstream text;
  std::streambuf *original = cout.rdbuf(text.rdbuf());
  body();
  cout.rdbuf(original);
  return text.str();
}

#endif  // SUPPORT_CLASSES_HPP
