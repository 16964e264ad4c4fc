// Polynomial jobs drawn at random, beside FLINT. The arguments are the seed and the number of draws.

#include <map>

#include "support/flint.hpp"

namespace {

std::mt19937_64 dice;
gmp_randclass bit_source(gmp_randinit_default);

// Each number of bits about equally often.
size_t log_uniform(double low, double high) {
  return std::lround(std::exp(std::uniform_real_distribution<>(std::log(low), std::log(high))(dice)));
}

Prime binary_prime(size_t bits, size_t twos) {
  mpz_class p = ((bit_source.get_z_bits(bits - twos - 1) + (mpz_class(1) << (bits - twos - 1))) << twos) + 1;
  while (!Prime::is_prime(p)) p += mpz_class(1) << twos;
  return Prime(p);
}

const std::vector<std::pair<const char *, Prime (*)()>> RINGS = {
    {"primes below 2^17", [] { return dice() % 8 ? binary_prime(log_uniform(2, 17), 1) : Prime(mpz_class(2)); }},
    {"word primes", [] { return binary_prime(18 + dice() % 46, 1); }},
    {"word primes with roots of order 2^20", [] { return binary_prime(30 + dice() % 34, 20); }},
    {"primes of 65 to 1500 bits", [] { return binary_prime(log_uniform(65, 1500), 1); }},
    {"Fermat primes", [] { return Prime(bpas::Field::choose(log_uniform(100, 1800), 1 << 16)); }},
};

// One polynomial as we hold it, and as FLINT does: on its generic rings, and on words where the modulus is one.
struct Operand {
  const Prime &prime;
  gr_ctx_struct *ring;
  Words x;
  gr_poly_t generic;
  nmod_poly_t word;

  Operand(const Prime &over, FlintRing &flint, size_t n) : prime(over), ring(flint.context), x(n * over.k) {
    Integers z(n);
    for (mpz_class &c : z) c = bit_source.get_z_range(prime.p);
    z.front() = z.back() = prime.p / 3 + (prime.p == 2);
    check(bpas_from_mpz_vector(prime.field.handle(), x.data(), raw(z), n));
    const FlintIntegers integers(z);
    gr_poly_init(generic, ring);
    succeed(gr_poly_set_fmpz_poly(generic, integers.poly, ring));
    nmod_poly_init(word, prime.k == 1 ? prime.p.get_ui() : 2);
    fmpz_poly_get_nmod_poly(word, integers.poly);
  }
  Operand(const Operand &) = delete;
  ~Operand() { gr_poly_clear(generic, ring), nmod_poly_clear(word); }

  void require_equal(FlintRing &flint) const {
    const FlintVector ours(flint, prime.integers(Words(x.begin(), x.begin() + generic->length * prime.k)));
    require(_gr_vec_equal(ours.items, generic->coeffs, ours.n, ring) == T_TRUE, "the results agree");
  }
};

double flint_over_ours(const Job &ours, const Job &flint) {
  const auto times = repeated_times({ours, flint}, 0.004);
  return times[1] / times[0];
}

const char *const CALLS[] = {"mul", "mullow", "inv_series", "divrem", "evaluate", "gcd", "xgcd", "resultant"};

double modular_ratio(const Prime &prime, size_t call, size_t n, size_t m) {
  FlintRing flint(prime.p, true);
  gr_ctx_struct *R = flint.context;
  succeed(gr_ctx_set_is_field(R, T_TRUE) & ~GR_UNABLE);
  Operand a(prime, flint, n), b(prime, flint, m), c(prime, flint, n + m), s(prime, flint, n), t(prime, flint, n);
  const bpas_field *f = prime.field.handle();
  uint64_t *x = a.x.data(), *y = b.x.data(), *out = c.x.data();
  size_t length;
  const Job sides[][3] = {
      {[&] { check(bpas_poly_mul(f, out, x, n, y, m)); }, [&] { nmod_poly_mul(c.word, a.word, b.word); },
       [&] { succeed(gr_poly_mul(c.generic, a.generic, b.generic, R)); }},
      {[&] { check(bpas_poly_mullow(f, out, n, x, n, y, m)); }, [&] { nmod_poly_mullow(c.word, a.word, b.word, n); },
       [&] { succeed(gr_poly_mullow(c.generic, a.generic, b.generic, n, R)); }},
      {[&] { check(bpas_poly_inv_series(f, out, n, y, m)); }, [&] { nmod_poly_inv_series(c.word, b.word, n); },
       [&] { succeed(gr_poly_inv_series(c.generic, b.generic, n, R)); }},
      {[&] { check(bpas_poly_divrem(f, out, s.x.data(), x, n, y, m)); },
       [&] { nmod_poly_divrem(c.word, s.word, a.word, b.word); },
       [&] { succeed(gr_poly_divrem(c.generic, s.generic, a.generic, b.generic, R)); }},
      {[&] { check(bpas_poly_evaluate(f, out, x, n, y, 1)); },
       [&] { c.word->coeffs[0] = nmod_poly_evaluate_nmod(a.word, b.word->coeffs[0]); },
       [&] { succeed(gr_poly_evaluate(c.generic->coeffs, a.generic, b.generic->coeffs, R)), c.generic->length = 1; }},
      {[&] { check(bpas_poly_gcd(f, out, &length, x, n, y, m)); }, [&] { nmod_poly_gcd(c.word, a.word, b.word); },
       [&] { succeed(gr_poly_gcd(c.generic, a.generic, b.generic, R)); }},
      {[&] { check(bpas_poly_xgcd(f, out, &length, s.x.data(), t.x.data(), x, n, y, m)); },
       [&] { nmod_poly_xgcd(c.word, s.word, t.word, a.word, b.word); },
       [&] { succeed(gr_poly_xgcd(c.generic, s.generic, t.generic, a.generic, b.generic, R)); }},
      {[&] { check(bpas_poly_resultant(f, out, x, n, y, m)); }, [&] { nmod_poly_resultant(a.word, b.word); },
       [&] { succeed(gr_poly_resultant(c.generic->coeffs, a.generic, b.generic, R)), c.generic->length = 1; }},
  };
  const double ratio = flint_over_ours(sides[call][0], sides[call][prime.k == 1 ? 1 : 2]);
  sides[call][2]();
  c.require_equal(flint);
  return ratio;
}

double integer_ratio(size_t n, size_t m, size_t bits) {
  Integers a(n), b(m), c(n + m - 1);
  for (Integers *z : {&a, &b})
    for (mpz_class &x : *z) x = (2 * bit_source.get_z_bits(bits - 1) + 1) * (dice() % 2 ? 1 : -1);
  FlintIntegers x(a), y(b), product({});
  const double ratio = flint_over_ours([&] { check(bpas_poly_mul_mpz(raw(c), raw(a), n, raw(b), m)); },
                                       [&] { fmpz_poly_mul(product.poly, x.poly, y.poly); });
  require(fmpz_poly_equal(product.poly, FlintIntegers(c).poly), "the products agree");
  return ratio;
}

}  // namespace

int main(int argc, char **argv) {
  bpas::set_num_threads(1);
  dice.seed(argc > 1 ? std::atol(argv[1]) : 1);
  bit_source.seed(dice());
  std::map<std::string, std::vector<double>> groups;
  for (long draw = argc > 2 ? std::atol(argv[2]) : 600; draw > 0; draw--) {
    const size_t kind = dice() % (RINGS.size() + 1), call = dice() % std::size(CALLS);
    const auto lengths = [](double most) {
      const size_t n = log_uniform(4, most);
      return std::pair(n, dice() % 3 ? n : log_uniform(2, n));
    };
    std::vector<std::string> names = {"all"};
    size_t longer;
    double ratio;
    if (kind < RINGS.size()) {
      const Prime prime = RINGS[kind].second();
      const auto [n, m] = lengths((call < 5 ? 100000. : 8000.) / prime.k);
      // A dividend has about twice the length of its divisor.
      ratio = modular_ratio(prime, call, longer = n, call == 3 ? m / 2 + 1 : m);
      names.insert(names.end(), {std::string("modulo ") + RINGS[kind].first, std::string("job: ") + CALLS[call]});
    } else {
      const size_t bits = log_uniform(4, 50000);
      const auto [n, m] = lengths(1e7 / (bits + 100));
      ratio = integer_ratio(longer = n, m, bits);
      names.push_back("products over the integers");
    }
    names.push_back(longer < 64 ? "length 4 to 63" : longer < 2048 ? "length 64 to 2047" : "length from 2048");
    for (const std::string &name : names) groups[name].push_back(ratio);
  }
  Table table("draws", "FLINT / ours, on jobs drawn at random",
              {"draws", "count", "geometric mean", "least", "first decile", "last decile", "% below 0.8"});
  for (auto &[name, ratios] : groups) {
    std::sort(ratios.begin(), ratios.end());
    double logs = 0;
    for (double ratio : ratios) logs += std::log(ratio);
    const size_t count = ratios.size(), slower = std::lower_bound(ratios.begin(), ratios.end(), 0.8) - ratios.begin();
    table.row({name, count, std::exp(logs / count), ratios[0], ratios[count / 10], ratios[count - 1 - count / 10],
               (100 * slower + count / 2) / count});
  }
}
