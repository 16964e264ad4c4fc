// <bpas/native.hpp> against schoolbook arithmetic on mpz_class. It comes after bpas.h, whose names must not disturb it.

#include "support/check.h"

#include <bpas/native.hpp>
#include <sstream>
#include <type_traits>

namespace {

using bpas::Field;
using bpas::IntPoly;
using bpas::Plan;
using bpas::Poly;
using bpas::Vector;
using Numbers = std::vector<mpz_class>;

#define REFUSED(wanted, ...)                    \
  do {                                          \
    bpas_status status = BPAS_OK;               \
    try {                                       \
      (void)(__VA_ARGS__);                      \
    } catch (const bpas::Error &error) {        \
      status = error.status();                  \
      CHECK(error.what()[0]);                   \
    }                                           \
    CHECK(status == wanted);                    \
  } while (0)

static_assert(!std::is_assignable<decltype(std::declval<Poly &>()[0]), int>::value, "a[i] = 1 would do nothing");
static_assert(!std::is_assignable<decltype(std::declval<Vector &>()[0]), int>::value, "x[i] = 1 would do nothing");
static_assert(std::is_nothrow_move_constructible<Poly>::value, "a growing std::vector<Poly> must not copy");

template <class A, class B>
auto has_product(int) -> decltype(std::declval<A>() * std::declval<B>(), std::true_type());
template <class A, class B>
std::false_type has_product(...);
template <class A>
constexpr bool takes_only_integers() {
  return decltype(has_product<A, int>(0))::value && !decltype(has_product<A, double>(0))::value;
}
static_assert(takes_only_integers<Poly>() && takes_only_integers<IntPoly>() && takes_only_integers<Vector>(),
              "a * 1.5 would be a");

gmp_randclass dice(gmp_randinit_default);

template <class T>
std::string text(const T &value) {
  std::ostringstream stream;
  stream << value;
  return stream.str();
}

mpz_class residue(const mpz_class &z, const mpz_class &m) { return (z % m + m) % m; }

mpz_class power(const mpz_class &z, const mpz_class &e, const mpz_class &m) {
  mpz_class out;
  mpz_powm(out.get_mpz_t(), z.get_mpz_t(), e.get_mpz_t(), m.get_mpz_t());
  return out;
}

// Signed and unreduced, with the extreme residues among them, and a last one of -1.
Numbers draw(size_t n, const mpz_class &m) {
  Numbers z(n);
  for (size_t i = 0; i < n; i++) z[i] = i % 3 ? mpz_class(dice.get_z_range(3 * m) - m) : mpz_class(m - i / 3 % 3);
  if (n) z.back() = -1;
  return z;
}

Numbers product(const Numbers &a, const Numbers &b) {
  Numbers c(a.size() + b.size());
  for (size_t i = 0; i < a.size(); i++)
    for (size_t j = 0; j < b.size(); j++) c[i + j] += a[i] * b[j];
  return c;
}

Numbers sum(Numbers a, const Numbers &b, int sign) {
  a.resize(std::max(a.size(), b.size()));
  for (size_t i = 0; i < b.size(); i++) a[i] += sign * b[i];
  return a;
}

Numbers folded(const Numbers &a, size_t n, int sign) {
  Numbers c(n);
  for (size_t i = 0; i < a.size(); i++) c[i % n] += a[i] * (i / n % 2 ? sign : 1);
  return c;
}

mpz_class value(const Numbers &a, const mpz_class &point) {
  mpz_class total, monomial = 1;
  for (const mpz_class &c : a) total += c * monomial, monomial *= point;
  return total;
}

bool holds(const Poly &a, Numbers expected) {
  for (mpz_class &c : expected) c = residue(c, a.field().modulus());
  while (!expected.empty() && expected.back() == 0) expected.pop_back();
  return a.coefficients().numbers() == expected && a.degree() + 1 == static_cast<long>(expected.size());
}

void ring_operations(const Field &field, size_t na, size_t nb) {
  const mpz_class m = field.modulus();
  const Numbers x = draw(na, m), y = draw(nb, m), xy = product(x, y);
  const Poly a(field, x), b(field, y);
  CHECK(holds(a, x) && a[na] == 0 && (na == 0 || a[na - 1] == m - 1));
  CHECK(holds(a + b, sum(x, y, 1)) && holds(a - b, sum(x, y, -1)) && holds(-a, sum({}, x, -1)) && holds(a * b, xy));
  CHECK(holds(5 - a * -3, sum({5}, product(x, {3}), 1)) && holds(bpas::pow(a, 3), product(product(x, x), x)));
  CHECK(a(-7) == residue(value(x, -7), m) && taylor_shift(a, -9)(2) == a(-7));
  CHECK(holds(mul_cyclic(a, b, 7), folded(xy, 7, 1)) && holds(mul_negacyclic(a, b, 7), folded(xy, 7, -1)));
  CHECK(holds(mullow(a, b, 5), Numbers(xy.begin(), xy.begin() + std::min<size_t>(5, xy.size()))));
  Poly c = a;
  CHECK((c += b) == a + b && (c -= a) == b && (c *= c) == b * b && (c += c) == 2 * b * b);
  CHECK((c -= Poly(c)).degree() == -1);
  if (nb == 0) return;
  const auto qr = divrem(a, b);
  CHECK(holds(a - qr.second, product(qr.first.coefficients().numbers(), y)) && qr.second.degree() < b.degree());
  CHECK(a / b == qr.first && a % b == qr.second && a % bpas::Divisor(b) == qr.second);
  CHECK(mulmod(a, a + 1, b) == a * (a + 1) % b && powmod(a, 3, b) == a * a * a % b);
  CHECK(compose_mod(Poly(field, {1, 0, 2}), a, b) == (2 * a * a + 1) % b);
}

void integer_operations(size_t na, size_t nb) {
  const Numbers x = draw(na, mpz_class(1) << 70), y = draw(nb, 5);
  const IntPoly a(x), b(y);
  CHECK(a.coefficients() == x && a.degree() + 1 == static_cast<long>(na) && a[na] == 0);
  CHECK(a + b == sum(x, y, 1) && a - b == sum(x, y, -1) && a * b == product(x, y) && -a == sum({}, x, -1));
  CHECK(a(-7) == value(x, -7) && taylor_shift(a, -9)(2) == a(-7) && (nb == 0 || a * b / b == a));
  IntPoly c = a;
  CHECK((c += b) == a + b && (c -= a) == b && (c *= c) == bpas::pow(b, 2) && (c += c) == 2 * b * b);
}

void vectors_and_plans(const Field &field, size_t n) {
  const mpz_class p = field.modulus(), omega = power(field.root_of_unity(n), n - 1, p);
  const Numbers z = draw(n, p);
  const Vector x(field, z), y(field, Numbers(n, -2));
  Vector plain = x, general = x, batch = x;
  const Plan plan(field, n), other(field, n, Plan::Points().root(omega).coset(3));
  plan.forward(plain);
  other.forward(general);
  batch.resize(2 * n);
  plan.forward_batch(batch);
  CHECK(batch.slice(0, n) == plain && batch.slice(n, n) == Vector::zeros(field, n));
  for (size_t i = 0; i < n; i++) {
    CHECK(plain[i] == residue(value(z, power(field.root_of_unity(n), i, p)), p));
    CHECK(general[i] == residue(value(z, 3 * power(omega, i, p)), p));
    CHECK((x * y + x - (-y) * 5)[i] == residue(-z[i] - 10, p) && bpas::pow(x, 3)[i] == power(z[i], 3, p));
  }
  other.inverse(general);
  plan.inverse_batch(batch);
  CHECK(general == x && batch.slice(0, n) == x && inv(y)[0] == (p - 1) / 2 && y.balanced() == Numbers(n, -2));
  REFUSED(BPAS_ERR_LENGTH, plan.forward(batch));
  batch.resize(n + 1);
  REFUSED(BPAS_ERR_LENGTH, plan.forward_batch(batch));
  REFUSED(BPAS_ERR_LENGTH, x + batch);
  REFUSED(BPAS_ERR_LENGTH, x[n]);
  REFUSED(BPAS_ERR_LENGTH, x.slice(1, n));
  REFUSED(BPAS_ERR_LIMIT, Vector::zeros(field, SIZE_MAX / 2));
}

void known_answers() {
  const Field field = Field::prime(103);
  const Poly x = Poly::x(field), a = (x + 1) * (x + 2), b = (x + 1) * (x + 3);
  CHECK(text(a) == "x^2 + 3*x + 2" && text(-x) == "102*x" && text(Poly(field)) == "0" && text(a / a) == "1");
  CHECK(text(IntPoly{-1, 0, 4, -1}) == "-x^3 + 4*x^2 - 1" && text(IntPoly({0, 0})) == "0");
  const bpas::Bezout bezout = xgcd(a, b);
  CHECK(gcd(a, b) == x + 1 && bezout.g == x + 1 && holds(bezout.s, {-1}) && holds(bezout.t, {1}));
  CHECK(gcd(Poly(field), Poly(field)) == Poly(field) && xgcd(Poly(field), Poly(field)).g == Poly(field));
  CHECK(resultant(a, x - 1) == 6 && subresultants(a, b) == std::vector<Poly>({Poly(field), x + 1}));
  CHECK(holds(inv_series(1 - x - x * x, 6), {1, 1, 2, 3, 5, 8}) && holds(powmod(x, -1, x * x + 1), {0, -1}));
  const Vector points(field, {0, 1, 2}), values = Vector::from_decimal(field, "[2, 6, -91]", 3);
  CHECK(evaluate(a, points) == values && interpolate(points, values) == a && text(values) == "2 6 12");
  CHECK(holds(from_roots(points), {0, 2, -3, 1}) && roots(a * b) == Numbers({100, 101, 102}));
  CHECK(roots_with_multiplicities(a * b)[2].second == 2 && roots(a / a).empty());
  const std::vector<std::pair<Poly, size_t>> factors = {{x + 1, 2}, {x * x + 1, 1}};
  CHECK(factor(5 * (x + 1) * (x + 1) * (x * x + 1)) == factors);

  CHECK(holds(a / 2, {1, 53, 52}) && a - a == 0 && 1 != a && derivative(a) == 2 * x + 3 && derivative(Poly(field)) == 0);
  CHECK(Poly(field, std::vector<int>{2, 3, 1}) == a && holds(Poly(field, mpz_class(7) * 2), {14}));
  Poly edited = a;
  CHECK((((edited *= 4) += mpz_class(2)) /= 2) == 2 * a + 1 && (edited -= 1) == 2 * a);
  edited = a;
  edited.set(4, -1);
  CHECK(holds(edited, {2, 3, 1, 0, -1}));
  edited.set(4, 103);
  const Poly moved = std::move(edited);
  CHECK(moved == a && edited + x == x);

  Vector reversed(Field::prime(17), {0, 1, 0, 0}), shifted(Field::fermat(4, 2), {3});
  Plan(reversed.field(), 4, Plan::Points().root(4).bit_reversed()).forward(reversed);
  CHECK(text(reversed) == "1 16 4 13" && mul_pow_r(shifted, -1)[0] == 5);

  const IntPoly t = IntPoly::x();
  CHECK(gcd(6 * (t + 1) * (t - 2), 4 * (t + 1) * (3 * t + 5)) == 2 * t + 2 && resultant(t * t - 2, t * t - 3) == 1);
  CHECK(derivative(t * t * t - 1) / 3 == IntPoly(std::vector<long>{0, 0, 1}) && t - t == 0 && mpz_class(2) * t == t + t);
  CHECK(is_divisible(t * t - 1, 1 - t) && !is_divisible(t, 2 * t) && bpas::integer_mul(-6, 7) == -42);
}

void fields_and_refusals() {
  const Field word = Field::prime(17), digits = Field::fermat(4, 2), ring = Field::modulo(12);
  CHECK(word == Field::modulo(17) && word == Field::fermat(16, 1) && word != digits && digits != Field::fermat(2, 4));
  CHECK(Field::choose(450) == Field::choose(450) && Field::choose(450) != Field::prime(Field::choose(450).modulus()));
  CHECK(digits.next(2).modulus() == 37 && digits.radix() == 4 && digits.words() == 2 && word.two_adicity() == 4);
  const Poly x = Poly::x(word), other = Poly::x(digits);
  CHECK(x != other && x + Poly::x(Field::modulo(17)) == 2 * x);
  Vector foreign = Vector::zeros(digits, 2);
  REFUSED(BPAS_ERR_ARGUMENT, x * other);
  REFUSED(BPAS_ERR_ARGUMENT, x - other);
  REFUSED(BPAS_ERR_ARGUMENT, x / Poly(digits));
  REFUSED(BPAS_ERR_ARGUMENT, gcd(x, other));
  REFUSED(BPAS_ERR_ARGUMENT, mulmod(x, other, x));
  REFUSED(BPAS_ERR_ARGUMENT, powmod(x, 2, other));
  REFUSED(BPAS_ERR_ARGUMENT, evaluate(x, foreign));
  REFUSED(BPAS_ERR_ARGUMENT, Plan(word, 2).forward(foreign));
  REFUSED(BPAS_ERR_ARGUMENT, factor(Poly(word)));
  REFUSED(BPAS_ERR_ARGUMENT, bpas::pow(x, -1));
  REFUSED(BPAS_ERR_ARGUMENT, IntPoly{1, 1} / IntPoly{2});
  REFUSED(BPAS_ERR_NOT_INVERTIBLE, IntPoly{1} / IntPoly());
  REFUSED(BPAS_ERR_NOT_INVERTIBLE, x % Poly(word));
  REFUSED(BPAS_ERR_NOT_INVERTIBLE, powmod(x, 2, Poly(word)));
  REFUSED(BPAS_ERR_NOT_INVERTIBLE, Poly::x(ring) / Poly(ring, {2}));
  REFUSED(BPAS_ERR_NOT_INVERTIBLE, bpas::Divisor(Poly(ring, {2})));
  REFUSED(BPAS_ERR_NOT_PRIME, Field::prime(15));
  REFUSED(BPAS_ERR_NOT_PRIME, roots(Poly::x(ring)));
  REFUSED(BPAS_ERR_LENGTH, Plan(word, 3));
  REFUSED(BPAS_ERR_ROOT, Plan(word, 4, Plan::Points().root(0)));
  CHECK((Poly(ring, {1, 3}) * Poly(ring, {1, 4})).degree() == 1);
}

void progress() {
  const Poly a = bpas::pow(Poly::x(Field::prime(1000003)), 100) + 3;
  const auto job = [&a] { return factor(a).size(); };
  size_t reports = 0;
  bool passed_on = false;
  bpas::with_progress([&](const char *, size_t, size_t) { return ++reports > 0; }, [&] {
    REFUSED(BPAS_ERR_CANCELLED, bpas::with_progress([](const char *, size_t, size_t) { return false; }, job));
    try {
      bpas::with_progress([](const char *, size_t, size_t) -> bool { throw 7; }, job);
    } catch (int thrown) {
      passed_on = thrown == 7;
    }
    CHECK(passed_on && reports == 0 && job() > 0 && reports > 0);
  });
  const size_t heard = reports;
  CHECK(job() > 0 && reports == heard);
}

}  // namespace

int main() {
  const size_t lengths[] = {0, 1, 2, 7, 40};
  const Field fields[] = {Field::prime(998244353), Field::choose(450), Field::fermat(2, 4), Field::modulo(2),
                          Field::modulo(mpz_class(1) << 130)};
  for (size_t na : lengths)
    for (size_t nb : lengths) {
      for (const Field &field : fields) ring_operations(field, na, nb);
      integer_operations(na, nb);
    }
  vectors_and_plans(fields[0], 28);
  vectors_and_plans(fields[1], 32);
  known_answers();
  fields_and_refusals();
  progress();
  bpas::set_num_threads(3);
  bpas::release_memory();
  CHECK(bpas::num_threads() == 3 && bpas::version() == bpas_version() && bpas::backend() == bpas_backend());
}
