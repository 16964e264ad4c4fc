// Every member of the three field classes against GMP, and the right value wherever BPAS has a wrong one.

#include "support/classes.hpp"

#include <algorithm>
#include <climits>

extern const S early_small;
extern const B early_big;
extern const G early_fermat;
void set_primes_elsewhere();

static const uint64_t DEFAULT_RADIX = BIT(63) + BIT(34);

// The classes print to cout before they exit.
#define EXITS(cause, statement) \
  CHECK(exits_with(cause, [] {  \
    dup2(2, 1);                 \
    statement;                  \
  }))

template <class F>
static void pair_members(const Z &x, const Z &y) {
  const Z p = F::characteristic;
  const F a = element<F>(x), b = element<F>(y);
  F c, s, t;
  CHECK(is(a, x) && is(c, 0) && a.toString() == x.get_str() && a.getCharacteristic() == p);
  CHECK(is(a + b, x + y) && is(a - b, x - y) && is(a * b, x * y) && is(-a, -x));
  CHECK(is((c = a) += b, x + y) && is((c = a) -= b, x - y) && is((c = a) *= b, x * y));
  c = a;
  CHECK(is(c *= c, x * x) && is(c += c, 2 * x * x) && is(c -= *&c, 0));
  CHECK((a == b) == (x == y) && (a != b) == (x != y));
  CHECK((a < b) == (x < y) && (a > b) == (x > y) && (a <= b) == (x <= y) && (a >= b) == (x >= y));
  CHECK(a.isZero() == (x == 0) && a.isOne() == (x == 1) && a.isNegativeOne() == (x == p - 1) &&
        a.isConstant() == 1);
  CHECK(is(a % b, 0) && is((c = a) %= b, 0) && is(a.remainder(b), 0));

  const F g = a.extendedEuclidean(b, &s, &t);
  CHECK(g == a.gcd(b) && g.isZero() == (x == 0 && y == 0) && is(g, value(s) * x + value(t) * y));
  CHECK(is(b.unitCanonical(&s, &t), y != 0) && is(s, y != 0 ? y : Z(1)) && is(s * t, 1));
  if (y == 0) {
    CHECK(is(b ^ 0, 0) && is(b ^ -1, 0) && is(b ^ Z(0), 0) && is(b.inverse2(), 0));
    return;
  }
  const Z inverse = power(y, -1, p);
  CHECK(is(b.inverse(), inverse) && is(b.inverse2(), inverse));
  CHECK(is(a / b, x * inverse) && is((c = a) /= b, x * inverse) && is(a.quotient(b), x * inverse));
  CHECK(is(a.euclideanDivision(b, &c), 0) && is(c, x * inverse) && is(a.euclideanDivision(b), 0));
  CHECK(is(b ^ 0, 1) && is(b ^ 5, power(y, 5, p)) && is((c = b) ^= -3LL, power(y, -3, p)));
  CHECK(is(b ^ LLONG_MIN, power(y, LONG_MIN, p)) && is(b ^ ULONG_MAX, power(y, ULONG_MAX, p)));
  CHECK(is(b ^ (x - 7), power(y, x - 7, p)));
}

template <class F>
static void members() {
  for (int round = 0; round < 25; round++)
    pair_members<F>(random_residue(F::characteristic), random_residue(F::characteristic));
  pair_members<F>(0, 0);

  F a = 5;
  CHECK(is(a + 3, 8) && is(a - 7L, -2) && is(a * -3LL, -15) && a == 5 && a != 6u);
  CHECK(is(F(LLONG_MIN), LONG_MIN) && is(F(ULLONG_MAX), ULONG_MAX) && is(a * 5000000000L, 25000000000L));
  CHECK(is(a = -9, -9) && printed([&] { cout << a << endl; }) == value(a).get_str() + "\n");
  CHECK(printed([&] { a.print(cout); }) == value(a).get_str());
  CHECK((a.one(), is(a, 1)) && (a.negativeOne(), is(a, -1)) && (a.zero(), is(a, 0)));
  CHECK(printed([&] { cout << F(a.Prime() - 1); }) == Z(F::characteristic - 1).get_str());
}

template <class F>
static void integer_operands() {
  const Z huge = -(F::characteristic * F::characteristic) - 3;
  F a(5);
  CHECK(is(a + huge, 2) && is(a - huge, 8) && is(a * (huge + 1), -10) && is(a / (huge + 2), -5));
  CHECK(is(a += huge, 2) && is(a *= huge, -6) && is(a /= huge, 2) && a != huge && (a = huge) == huge);
}

static bool has_order(const Z &root, long n, const Z &p) {
  long order = 1;
  for (Z z = root; z != 1 && order <= n; z = z * root % p) order++;
  return order == n;
}

// p - 1 = 2^4 * 3^4 = 6^4.
static void roots_of_every_order() {
  const long p = 1297;
  S::setPrime(p);
  B::setPrime(p);
  set_fermat(6, 4);
  for (long n = 1; n < p; n++) {
    if ((p - 1) % n) continue;
    CHECK(has_order(value(S::findPrimitiveRootofUnity(n)), n, p) &&
          has_order(value(S().findPrimitiveRootOfUnity(n)), n, p));
    CHECK(has_order(value(B::findPrimitiveRootofUnity(n)), n, p) &&
          has_order(G::findPrimitiveRootofUnity_plain(n), n, p));
    if (n < 8) continue;
    const Z root = value(G().findPrimitiveRootOfUnity(n));
    CHECK(has_order(root, n, p) && (n % 8 || power(root, n / 8, p) == 6));
  }
  for (long n : {0L, -2L, 32L}) {
    CHECK(!printed([&] { CHECK(is(S::findPrimitiveRootofUnity(n), -1)); }).empty());
    CHECK(!printed([&] { CHECK(is(B::findPrimitiveRootofUnity(n), -1)); }).empty());
    CHECK(!printed([&] { CHECK(G::findPrimitiveRootofUnity_plain(n) == -1); }).empty());
  }
  bool thrown = false;
  try {
    G::findPrimitiveRootofUnity(4);
  } catch (const std::invalid_argument &) {
    thrown = true;
  }
  CHECK(thrown);
}

static void roots_of_large_order() {
  const Z p = G::characteristic, n = Z(1) << 272;
  CHECK(power(value(G::findPrimitiveRootofUnity(n)), n / 16, p) == DEFAULT_RADIX);
  // r = 2^34 * 3 * 59 * 3033169.
  const Z generator = value(B::findPrimitiveRootofUnity(p - 1));
  for (long q : {2L, 3L, 59L, 3033169L}) CHECK(power(generator, (p - 1) / q, p) != 1);
}

static void small_members() {
  const Z p = S::characteristic, wrap = Z(1) << 64;
  CHECK(residue(wrap * wrap, p) == static_cast<long>(S::getRsquare()));
  CHECK(residue(static_cast<long>(S::Mont(123456789, 98765)) * wrap, p) == residue(Z(123456789) * 98765, p));
  long long *pair = S(77).pinverse();
  CHECK(residue(static_cast<long>(pair[0]) * (77 * wrap), p) == power(2, static_cast<long>(pair[1]), p));
  free(pair);
  CHECK(printed([] { CHECK(S().inverse().isZero()); }) == "Not invertible!\n");
  CHECK(printed([] { S().whichprimefield(), B().whichprimefield(); }) ==
        "MontSmallPrimeField\nBigPrimeField\n");
}

static void fermat_members() {
  const Z p = G::characteristic, r = static_cast<unsigned long>(G::r), x = random_residue(p);
  G a(x);
  for (int s = -20; s <= 20; s++) CHECK(is(a.MulPowR(s), x * power(r, s, p)) && a.number() == x);
  CHECK(is(a.MultiP3(G(-3)), -3 * x) && is(a, -3 * x) && G::power(3, 100) == power(3, 100, p));
  const usfixn64 *digits = a.x;
  a.setX(p - 1);
  a = a * 1;
  CHECK(a.x == digits && a.x[G::k - 1] == G::r && is(a, -1));

  usfixn64 l, h, c, same_l, same_h, same_c;
  a.mulLong_2(ULONG_MAX, G::r - 1, l, h, c);
  a.mulLong_3(ULONG_MAX, G::r - 1, same_l, same_h, same_c);
  CHECK(l < G::r && h < G::r && l == same_l && h == same_h && c == same_c);
  CHECK(uint64_t(l) + r * (uint64_t(h) + r * uint64_t(c)) == ULONG_MAX * (r - 1));
  Z s, t, g;
  a.egcd(84, 30, &s, &t, &g, 0);
  CHECK(g == 6 && s * 30 + t * 84 == 6);

  std::vector<G> sorted = {G(3), G(-1), G(0), G(2)};
  std::sort(sorted.begin(), sorted.end());
  CHECK(is(sorted[0], 0) && is(sorted[1], 2) && is(sorted[2], 3) && is(sorted[3], -1));
}

// Globals are often declared before setPrime and assigned after it.
static void an_object_outlives_its_prime() {
  set_fermat(4, 4);
  G a(7), b(9);
  set_fermat(BIT(58) + BIT(10), 16);
  a = -1;
  b *= a;
  CHECK(is(a, -1) && b.isZero());
}

static void misuse_ends_the_process() {
  S s;
  B b;
  G g;
  CHECK(s.SPFpointer(&s) == &s && g.BPFpointer(&b) == &b && s.GPFpointer(&g) == &g);
  EXITS("zero", S(1) / 0);
  EXITS("zero", B(1) /= B::characteristic);
  EXITS("zero", G(1).quotient(G()));
  EXITS("another", static_cast<void>(S(B(1))));
  EXITS("another", static_cast<void>(B(G(1))));
  EXITS("another", static_cast<void>(G(S(1))));
  EXITS("another", S().SPFpointer(static_cast<B *>(nullptr)));
}

// It starts and ends with the default primes. BPAS also leaks the digits of every G, which valgrind would
// see.
static void where_bpas_is_wrong() {
  const Z p = G::characteristic, r = DEFAULT_RADIX;
  CHECK(is(G(6) / G(3), 2) && is(G(6) /= G(3), 2));
  S s(5);
  B b(5);
  CHECK((s += 3LL, is(s, 8)) && (s -= 6LL, is(s, 2)) && (b += 3L, is(b, 8)) && (b -= 6L, is(b, 2)));
  CHECK((b += Z(3), is(b, 5)) && (b -= Z(3), is(b, 2)) && is(B(5) - 3L, 2) && is(B(5) - Z(3), 2));
  CHECK((-S(0)).isZero() && is(S(5) % S(3), 0) && is(S(5) %= S(3), 0));
  CHECK(is(S(2).gcd(S(3)), 1) && is(B(12).gcd(18L), 6) && is(B(12).gcd(Z(18)), 6) && is(G(6).gcd(G(3)), 1));
  CHECK(is(G(Z(-p - 1)), -1) && is(G(2).MulPowR(-1), 2 * power(r, -1, p)));
  CHECK(is(G(1) / 4294967297L, power(4294967297L, -1, p)));
  CHECK(is(G(0).inverse2(), 0) && is(S(0).inverse2(), 0));
  CHECK(is(G(6).quotient(G(3)), 2) && is(B(6).quotient(B(3)), 2));
  S first, second;
  CHECK(is(S(1).extendedEuclidean(S(2), &first, &second), 1) && is(first + second * 2, 1));

  B::setPrime(17);
  CHECK((B(16) + B(1)).number() == 0 && (-B(0)).number() == 0);
  const Z other = 720576490135093248;
  set_fermat(other.get_ui(), 8);
  CHECK(is(G(other - 1).MultiP3(G(other - 1)), (other - 1) * (other - 1)));
  set_fermat(4, 4);
  CHECK(!printed([] { CHECK(is(G::findPrimitiveRootofUnity(24), -1)); }).empty());
  B::setPrime(p);
  set_fermat(DEFAULT_RADIX, 8);
}

static void all_members() {
  members<S>();
  members<B>();
  members<G>();
  integer_operands<B>();
  integer_operands<G>();
}

// As BPAS's Integer.
struct Holder {
  Z value;
  mpz_srcptr get_mpz_t() const { return value.get_mpz_t(); }
};

int main() {
  CHECK(S::characteristic == 843 * (1 << 20) + 1 && G::r == DEFAULT_RADIX && G::k == 8);
  CHECK(B::characteristic == fermat_number(DEFAULT_RADIX, 8) && G::characteristic == B::characteristic);
  CHECK(is(early_small, -1) && is(early_big, -1) && is(early_fermat, -1));
  CHECK(is(B(Holder{-B::characteristic - 5}), -5) && is(B(Z(2) + 3), 5));
  misuse_ends_the_process();
  all_members();
  small_members();
  fermat_members();
  roots_of_large_order();
  where_bpas_is_wrong();

  set_primes_elsewhere();
  CHECK(S::characteristic == 257 && B::characteristic == 257 && G::characteristic == 257 && G::r == 4 &&
        G::k == 4);
  all_members();

  S::setPrime(LLONG_MAX - 24);
  B::setPrime((Z(1) << 127) - 1);
  set_fermat(0 - BIT(50), 4);
  all_members();
  small_members();
  fermat_members();

  roots_of_every_order();
  an_object_outlives_its_prime();
  return 0;
}
