// The calls over the integers: beside FLINT, how they grow, and one Fermat prime beside many word primes.

#include <sys/mman.h>

#include "support/flint.hpp"

namespace {

gmp_randclass bit_source(gmp_randinit_default);

Integers signed_integers(size_t n, size_t bits) {
  Integers z(n);
  for (mpz_class &x : z) x = 2 * bit_source.get_z_bits(bits) + 1 - (mpz_class(1) << bits);
  return z;
}

Integers product(Integers a, Integers b) {
  Integers c(a.size() + b.size() - 1);
  check(bpas_poly_mul_mpz(raw(c), raw(a), a.size(), raw(b), b.size()));
  return c;
}

enum Call { MUL, DIVIDES, GCD, RESULTANT, SHIFT };
const char *const NAMES[] = {"mul_mpz", "divides_mpz", "gcd_mpz", "resultant_mpz", "taylor_shift_mpz by 1"};

// Operands of n coefficients. A dividend, and both operands of a gcd, are products of two such.
struct Row {
  Call call;
  size_t n, bits;
};

struct Operands {
  Call call;
  Integers a, b, out;
  explicit Operands(const Row &row)
      : call(row.call), a(signed_integers(row.n, row.bits)), b(signed_integers(row.n, row.bits)) {
    if (call == DIVIDES || call == GCD) a = product(a, b);
    if (call == GCD) b = product(b, signed_integers(row.n, row.bits));
    out.resize(call == RESULTANT ? 1 : a.size());
  }

  void ours() {
    int divides;
    size_t length;
    switch (call) {
      case MUL: return check(bpas_mul_mpz(raw(out)[0], raw(a)[0], raw(b)[0]));
      case DIVIDES: return check(bpas_poly_divides_mpz(&divides, raw(out), raw(a), a.size(), raw(b), b.size()));
      case GCD: return check(bpas_poly_gcd_mpz(raw(out), &length, raw(a), a.size(), raw(b), b.size()));
      case RESULTANT: return check(bpas_poly_resultant_mpz(raw(out)[0], raw(a), a.size(), raw(b), b.size()));
      case SHIFT: return check(bpas_poly_taylor_shift_mpz(raw(out), raw(a), a.size(), mpz_class(1).get_mpz_t()));
    }
  }
};

void beside_flint() {
  Table table("integer_calls", "Beside FLINT", {"call", "n", "bits", "ours, ms", "FLINT / ours"});
  const Row rows[] = {{MUL, 1, 300000},    {MUL, 1, 5000000},    {MUL, 1, 70000000},    {DIVIDES, 20, 30}, {DIVIDES, 1000, 500},
                      {GCD, 20, 30},       {GCD, 1000, 500},     {RESULTANT, 12, 20},   {RESULTANT, 200, 64},
                      {RESULTANT, 30, 2000}, {SHIFT, 100, 100},  {SHIFT, 8192, 100}};
  for (const Row &row : rows) {
    Operands o(row);
    FlintIntegers a(o.a), b(o.b), out({1}), one({1});
    const Job flint[] = {[&] { fmpz_mul(out.poly->coeffs, a.poly->coeffs, b.poly->coeffs); },
                         [&] { fmpz_poly_divides(out.poly, a.poly, b.poly); },
                         [&] { fmpz_poly_gcd(out.poly, a.poly, b.poly); },
                         [&] { fmpz_poly_resultant(out.poly->coeffs, a.poly, b.poly); },
                         [&] { fmpz_poly_taylor_shift(out.poly, a.poly, one.poly->coeffs); }};
    const auto t = best_times({[&] { o.ours(); }, flint[row.call]}, 0.1);
    o.out.resize(out.poly->length);
    require(fmpz_poly_equal(out.poly, FlintIntegers(o.out).poly), "the results agree");
    table.row({NAMES[row.call], row.n, row.bits, t[0] * 1e3, t[1] / t[0]});
  }
}

double bytes_of(const Integers &z) {
  double limbs = 0;
  for (const mpz_class &x : z) limbs += mpz_size(x.get_mpz_t());
  return 8 * limbs;
}

// Each job is one first call in a child, which reports through shared memory.
void growth() {
  Table table("integers_growth", "One first call", {"call", "n", "bits", "seconds", "MiB added", "MiB in and out"});
  auto *report = static_cast<double *>(mmap(nullptr, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
  const Row rows[] = {{MUL, 1, 100000000}, {MUL, 1, 1000000000}, {DIVIDES, 1000, 500}, {DIVIDES, 10000, 500},
                      {GCD, 1000, 500},    {GCD, 10000, 500},    {RESULTANT, 200, 64}, {RESULTANT, 2000, 64},
                      {SHIFT, 3000, 100},  {SHIFT, 30000, 100}};
  for (const Row &row : rows) {
    Operands o(row);
    bpas_release_memory();
    const double added = added_bytes([&] {
      report[0] = seconds([&] { o.ours(); });
      report[1] = bytes_of(o.a) + (row.call == SHIFT ? 0 : bytes_of(o.b)) + bytes_of(o.out);
    });
    table.row({NAMES[row.call], row.n, row.bits, report[0], added / (1 << 20), report[1] / (1 << 20)});
  }
}

// The result just fits the Fermat prime, whose field is made beforehand.
void one_prime() {
  Table table("integers_one_prime", "Time with one Fermat prime, conversions included, over that with word primes",
              {"k", "product, n = 256", "product, n = 4096", "resultant, n = 12"});
  for (size_t k : {8, 16, 32, 64, 128}) {
    const Prime prime = Prime::listed(k);
    const bpas_field *f = prime.field.handle();
    const size_t room = mpz_sizeinbase(prime.p.get_mpz_t(), 2) - 2;
    const auto ratio = [&](size_t n, bool is_product) {
      const size_t bits = is_product ? (room - 12) / 2 : room / (2 * n - 2) - 2, count = is_product ? 2 * n - 1 : 1;
      Integers a = signed_integers(n, bits), b = signed_integers(n, bits), fermat(count), words(count);
      Words x(n * k), y(n * k), z(count * k);
      const Job in_field = [&] {
        check(bpas_from_mpz_vector(f, x.data(), raw(a), n)), check(bpas_from_mpz_vector(f, y.data(), raw(b), n));
        check((is_product ? bpas_poly_mul : bpas_poly_resultant)(f, z.data(), x.data(), n, y.data(), n));
        check(bpas_to_mpz_vector_balanced(f, raw(fermat), z.data(), count));
      };
      const Job by_words = [&] {
        check(is_product ? bpas_poly_mul_mpz(raw(words), raw(a), n, raw(b), n)
                         : bpas_poly_resultant_mpz(raw(words)[0], raw(a), n, raw(b), n));
      };
      const auto t = best_times({in_field, by_words}, 0.1);
      require(fermat == words, "both methods agree");
      return t[0] / t[1];
    };
    table.row({k, ratio(256, true), ratio(4096, true), ratio(12, false)});
  }
}

}  // namespace

int main() {
  bpas::set_num_threads(1);
  growth();
  beside_flint();
  one_prime();
}
