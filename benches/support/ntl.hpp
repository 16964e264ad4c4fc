// Integers and their polynomials as NTL holds them.

#ifndef BENCH_NTL_HPP
#define BENCH_NTL_HPP

#include <NTL/ZZX.h>

#include "fields.hpp"

inline NTL::ZZ to_ntl(const mpz_class &z) {
  const auto *bytes = reinterpret_cast<const unsigned char *>(mpz_limbs_read(z.get_mpz_t()));
  return sgn(z) * NTL::ZZFromBytes(bytes, static_cast<long>(sizeof(mp_limb_t) * mpz_size(z.get_mpz_t())));
}

inline NTL::ZZX to_ntl(const Integers &coefficients) {
  NTL::ZZX poly;
  for (size_t i = coefficients.size(); i--;) SetCoeff(poly, static_cast<long>(i), to_ntl(coefficients[i]));
  return poly;
}

#endif
