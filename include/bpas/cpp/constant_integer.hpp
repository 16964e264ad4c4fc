// An mpz_class that has its value before any code runs.

#ifndef BPAS_CPP_CONSTANT_INTEGER_HPP
#define BPAS_CPP_CONSTANT_INTEGER_HPP

#include <cstdio>
#include <gmpxx.h>

namespace bpas_detail {

// A header-only static has no order of initialisation, yet the user's own globals may need the prime;
// and a block allocated before main would outlive a call of mp_set_memory_functions. So the integer
// starts out on limbs that it does not own, which GMP leaves behind at the first assignment.
union constant_integer {
  constexpr constant_integer(int size, mp_limb_t *limbs) : borrowed{0, size, limbs} {}
  ~constant_integer() {}

  __mpz_struct borrowed;
  mpz_class value;
};

// The static `characteristic` of the class F, which starts as the number with these limbs.
template <class F, mp_limb_t... Limbs>
class with_characteristic {
  static mp_limb_t limbs_[sizeof...(Limbs)];
  static constant_integer integer_;

 public:
  static mpz_class &characteristic;
};

template <class F, mp_limb_t... Limbs>
mp_limb_t with_characteristic<F, Limbs...>::limbs_[sizeof...(Limbs)] = {Limbs...};
template <class F, mp_limb_t... Limbs>
constant_integer with_characteristic<F, Limbs...>::integer_(sizeof...(Limbs), limbs_);
template <class F, mp_limb_t... Limbs>
mpz_class &with_characteristic<F, Limbs...>::characteristic = integer_.value;

// (2^63 + 2^34)^8 + 1.
template <class F>
using with_default_big_prime =
    with_characteristic<F, 1, 0, 0, 0, 0x1000000010000, 0x1c0000007000, 0x7000000460, 0x100000040000007>;

}  // namespace bpas_detail

#endif  // BPAS_CPP_CONSTANT_INTEGER_HPP
