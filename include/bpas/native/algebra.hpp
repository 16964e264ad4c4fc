// Part of <bpas/native.hpp>: the functions of polynomials over a field or modulo any number.

#ifndef BPAS_NATIVE_ALGEBRA_HPP
#define BPAS_NATIVE_ALGEBRA_HPP

#include "poly.hpp"

namespace bpas {
namespace detail {

// The n coefficients of a modulo x^n - 1, or if `alternates` modulo x^n + 1. Unless a has just n, they are in `folded`.
inline const uint64_t *periodic_operand(const Poly &a, size_t n, bool alternates, Vector &folded) {
  if (a.size() == n) return a.data();
  folded.resize(n);
  for (size_t first = 0; first < a.size(); first += n)
    check((alternates && first / n % 2 ? bpas_sub : bpas_add)(a.field().handle(), folded.data(), folded.data(),
                                                             a.data() + first * a.field().words(),
                                                             std::min(n, a.size() - first)));
  return folded.data();
}

inline Poly periodic_product(const Poly &a, const Poly &b, size_t n, bool negacyclic) {
  const bpas_field *f = common_field(a, b);
  if (n == 0) throw Error(BPAS_ERR_LENGTH, "bpas: the period of a cyclic or negacyclic product is 0");
  Vector product = Vector::for_overwrite(a.field(), n), x = Vector::zeros(a.field(), 0), y = x;
  check((negacyclic ? bpas_poly_mul_negacyclic : bpas_poly_mul_cyclic)(
      f, product.data(), periodic_operand(a, n, negacyclic, x), periodic_operand(b, n, negacyclic, y), n));
  return Poly(std::move(product));
}

}  // namespace detail

// a * b modulo x^n.
inline Poly mullow(const Poly &a, const Poly &b, size_t n) {
  Vector low = Vector::for_overwrite(a.field(), std::min(n, detail::product_length(a.size(), b.size())));
  check(bpas_poly_mullow(detail::common_field(a, b), low.data(), low.size(), a.data(), a.size(), b.data(), b.size()));
  return Poly(std::move(low));
}

// a * b modulo x^n - 1, for factors of any degrees.
inline Poly mul_cyclic(const Poly &a, const Poly &b, size_t n) { return detail::periodic_product(a, b, n, false); }

// a * b modulo x^n + 1, for factors of any degrees.
inline Poly mul_negacyclic(const Poly &a, const Poly &b, size_t n) { return detail::periodic_product(a, b, n, true); }

// The power series 1/a modulo x^n. The constant term of a must be invertible.
inline Poly inv_series(const Poly &a, size_t n) {
  Vector inverse = Vector::for_overwrite(a.field(), n);
  check(bpas_poly_inv_series(a.field().handle(), inverse.data(), n, a.data(), a.size()));
  return Poly(std::move(inverse));
}

// The monic greatest common divisor, which is zero if a and b are. Modulo a composite it may be refused.
inline Poly gcd(const Poly &a, const Poly &b) {
  Vector g = Vector::for_overwrite(a.field(), std::max(a.size(), b.size()));
  size_t length = 0;
  check(bpas_poly_gcd(detail::common_field(a, b), g.data(), &length, a.data(), a.size(), b.data(), b.size()));
  return Poly(g.slice(0, length));
}

// The monic gcd of a and b, and the s and t of least degrees with g = s*a + t*b.
struct Bezout {
  Poly g, s, t;
};

inline Bezout xgcd(const Poly &a, const Poly &b) {
  const auto room = [&a](size_t n) { return Vector::for_overwrite(a.field(), std::max<size_t>(n, 1)); };
  Vector g = room(std::max(a.size(), b.size())), s = room(b.size()), t = room(a.size());
  size_t length = 0;
  check(bpas_poly_xgcd(detail::common_field(a, b), g.data(), &length, s.data(), t.data(), a.data(), a.size(), b.data(),
                       b.size()));
  return {Poly(g.slice(0, length)), Poly(std::move(s)), Poly(std::move(t))};
}

// Sylvester's determinant: 0 if either polynomial is zero, and 1 for two other constants.
inline mpz_class resultant(const Poly &a, const Poly &b) {
  Vector value = Vector::for_overwrite(a.field(), 1);
  check(bpas_poly_resultant(detail::common_field(a, b), value.data(), a.data(), a.size(), b.data(), b.size()));
  return value[0];
}

// S_k for each k below both degrees, as bpas_poly_subresultants defines it. Neither polynomial may be zero.
inline std::vector<Poly> subresultants(const Poly &a, const Poly &b) {
  const size_t count = static_cast<size_t>(std::max(std::min(a.degree(), b.degree()), 0L));
  Vector joined = Vector::for_overwrite(a.field(), count * (count + 1) / 2);
  check(bpas_poly_subresultants(detail::common_field(a, b), joined.data(), a.data(), a.size(), b.data(), b.size()));
  std::vector<Poly> chain;
  for (size_t k = 0; k < count; k++) chain.emplace_back(joined.slice(k * (k + 1) / 2, k + 1));
  return chain;
}

// The value of a at each point.
inline Vector evaluate(const Poly &a, const Vector &points) {
  Vector values = Vector::for_overwrite(a.field(), points.size());
  check(bpas_poly_evaluate(detail::common_field(a, points), values.data(), a.data(), a.size(), points.data(),
                           points.size()));
  return values;
}

// The polynomial of least degree that has the values at the points. A repeated point is refused.
inline Poly interpolate(const Vector &points, const Vector &values) {
  const bpas_field *f = detail::common_field(points, values);
  if (points.size() != values.size()) throw Error(BPAS_ERR_LENGTH, "bpas::interpolate: each point needs one value");
  Vector a = Vector::for_overwrite(points.field(), points.size());
  check(bpas_poly_interpolate(f, a.data(), points.data(), values.data(), a.size()));
  return Poly(std::move(a));
}

inline Poly derivative(const Poly &a) { return Poly(a.field(), detail::differentiated(a.coefficients().numbers())); }

// a(x + c).
inline Poly taylor_shift(const Poly &a, const mpz_class &c) {
  Vector shifted = Vector::for_overwrite(a.field(), a.size());
  check(bpas_poly_taylor_shift(a.field().handle(), shifted.data(), a.data(), a.size(), Vector(a.field(), {c}).data()));
  return Poly(std::move(shifted));
}

// The product of x - z over the elements z.
inline Poly from_roots(const Vector &elements) {
  Vector product = Vector::for_overwrite(elements.field(), elements.size() + 1);
  check(bpas_poly_from_roots(elements.field().handle(), product.data(), elements.data(), elements.size()));
  return Poly(std::move(product));
}

// The distinct roots in ascending order, each with its multiplicity. The modulus must be prime, and a must not be zero.
inline std::vector<std::pair<mpz_class, size_t>> roots_with_multiplicities(const Poly &a) {
  Vector found = Vector::for_overwrite(a.field(), a.size());
  std::vector<size_t> multiplicities(a.size());
  size_t count = 0;
  check(bpas_poly_roots(a.field().handle(), found.data(), multiplicities.data(), &count, a.data(), a.size()));
  found.resize(count);
  std::vector<std::pair<mpz_class, size_t>> pairs;
  for (mpz_class &root : found.numbers()) pairs.emplace_back(std::move(root), multiplicities[pairs.size()]);
  return pairs;
}

// The distinct roots in ascending order. The modulus must be prime, and a must not be zero.
inline std::vector<mpz_class> roots(const Poly &a) {
  std::vector<mpz_class> distinct;
  for (auto &pair : roots_with_multiplicities(a)) distinct.push_back(std::move(pair.first));
  return distinct;
}

// The distinct monic irreducible factors, each with its multiplicity. They are ordered by degree, and then by their residues
// from the top down. The modulus must be prime, and a must not be zero.
inline std::vector<std::pair<Poly, size_t>> factor(const Poly &a) {
  Vector joined = Vector::for_overwrite(a.field(), 2 * a.size());
  std::vector<size_t> lengths(a.size()), multiplicities(a.size());
  size_t count = 0;
  check(bpas_poly_factor(a.field().handle(), joined.data(), lengths.data(), multiplicities.data(), &count, a.data(),
                         a.size()));
  std::vector<std::pair<Poly, size_t>> factors;
  for (size_t i = 0, first = 0; i < count; first += lengths[i++])
    factors.emplace_back(Poly(joined.slice(first, lengths[i])), multiplicities[i]);
  return factors;
}

}  // namespace bpas

#endif  // BPAS_NATIVE_ALGEBRA_HPP
