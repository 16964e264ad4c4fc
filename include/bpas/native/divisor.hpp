// Part of <bpas/native.hpp>: arithmetic modulo a polynomial.

#ifndef BPAS_NATIVE_DIVISOR_HPP
#define BPAS_NATIVE_DIVISOR_HPP

#include "poly.hpp"

namespace bpas {

// A polynomial m with its inverse and their spectra. A Poly converts to one, so make one yourself only to use it again.
// It is immutable, copies share their tables, and threads may share it.
class Divisor {
 public:
  // The leading coefficient of m must be invertible.
  Divisor(const Poly &m) : field_(m.field()), degree_(m.degree()) {
    if (degree_ > 0) handle_ = detail::make_handle(bpas_divisor_free, bpas_divisor_new, field_.handle(), m.data(), m.size());
    // A constant needs no tables, but is refused as in any division.
    else divrem(m, m);
  }

  const Field &field() const noexcept { return field_; }
  long degree() const noexcept { return degree_; }

  // For the C calls. It is valid while this divisor or a copy of it lives, and is null if m is a constant.
  const bpas_divisor *handle() const noexcept { return handle_.get(); }

 private:
  Field field_;
  long degree_;
  detail::Shared<bpas_divisor> handle_;
};

namespace detail {

// What the C call gives for a and any further arguments.
template <class Call, class... Arguments>
Poly residue(Call call, const Divisor &m, const Poly &a, Arguments... arguments) {
  common_field(a, m);
  Vector out = Vector::for_overwrite(a.field(), static_cast<size_t>(m.degree()));
  if (m.handle()) check(call(m.handle(), out.data(), a.data(), a.size(), arguments...));
  return Poly(std::move(out));
}

}  // namespace detail

inline Poly operator%(const Poly &a, const Divisor &m) { return detail::residue(bpas_poly_rem, m, a); }
inline Poly &operator%=(Poly &a, const Divisor &m) { return a = a % m; }

// a * b modulo m.
inline Poly mulmod(const Poly &a, const Poly &b, const Divisor &m) {
  detail::common_field(a, b);
  return detail::residue(bpas_poly_mulmod, m, a, b.data(), b.size());
}

// a^e modulo m, where 0^0 is 1. A negative e inverts a, which is refused only if no inverse exists.
inline Poly powmod(const Poly &a, const mpz_class &e, const Divisor &m) {
  return detail::residue(bpas_poly_powmod, m, a, e.get_mpz_t());
}

// a(b) modulo m.
inline Poly compose_mod(const Poly &a, const Poly &b, const Divisor &m) {
  detail::common_field(a, b);
  return detail::residue(bpas_poly_compose_mod, m, a, b.data(), b.size());
}

}  // namespace bpas

#endif  // BPAS_NATIVE_DIVISOR_HPP
