// The calls on polynomials: beside FLINT at 16 coefficients, and how their time and memory grow.

#include <sys/mman.h>

#include "support/flint.hpp"

namespace {

const char *const CALLS[] = {"mullow", "inv_series", "divrem",   "gcd",
                             "xgcd",   "resultant",  "evaluate", "interpolate"};

// Operands of n coefficients, but for a dividend of 2n.
struct Operands {
  Prime prime;
  size_t n, length = 0;
  Words a, b, x, y, z;
  Operands(const Prime &over, size_t count)
      : prime(over), n(count), a(prime.random(2 * n)), b(prime.random(n)), x(a), y(b), z(b) {}

  Job ours(size_t call) {
    return [this, call, f = prime.field.handle()] {
      const uint64_t *p = a.data(), *q = b.data();
      uint64_t *out = x.data();
      switch (call) {
        case 0: return check(bpas_poly_mullow(f, out, n, p, n, q, n));
        case 1: return check(bpas_poly_inv_series(f, out, n, p, n));
        case 2: return check(bpas_poly_divrem(f, out, y.data(), p, 2 * n, q, n));
        case 3: return check(bpas_poly_gcd(f, out, &length, p, n, q, n));
        case 4: return check(bpas_poly_xgcd(f, out, &length, y.data(), z.data(), p, n, q, n));
        case 5: return check(bpas_poly_resultant(f, out, p, n, q, n));
        case 6: return check(bpas_poly_evaluate(f, out, p, n, q, n));
        default: return check(bpas_poly_interpolate(f, out, q, p, n));
      }
    };
  }
};

struct FlintPoly {
  fmpz_mod_ctx_struct *ring;
  fmpz_mod_poly_t poly;
  FlintPoly(fmpz_mod_ctx_t over, const Integers &z) : ring(over) {
    fmpz_mod_poly_init(poly, ring);
    fmpz_mod_poly_set_fmpz_poly(poly, FlintIntegers(z).poly, ring);
  }
  FlintPoly(const FlintPoly &) = delete;
  ~FlintPoly() { fmpz_mod_poly_clear(poly, ring); }
};

// Our time beside FLINT's on words if the prime is one, and else on its general residues. The first results
// are compared.
double flint_over_ours(const Prime &prime, size_t call) {
  const slong n = 16;
  Operands o(prime, n);
  const Integers za = prime.integers(o.a), low(za.begin(), za.begin() + n);
  fmpz_mod_ctx_t m;
  fmpz_mod_ctx_init(m, FlintIntegers({prime.p}).poly->coeffs);
  FlintPoly a(m, low), dividend(m, za), b(m, prime.integers(o.b)), x(m, low), y(m, {}), z(m, {});
  Job flint = [&] {
    switch (call) {
      case 0: return fmpz_mod_poly_mullow(x.poly, a.poly, b.poly, n, m);
      case 1: return fmpz_mod_poly_inv_series(x.poly, a.poly, n, m);
      case 2: return fmpz_mod_poly_divrem(x.poly, y.poly, dividend.poly, b.poly, m);
      case 3: return fmpz_mod_poly_gcd(x.poly, a.poly, b.poly, m);
      case 4: return fmpz_mod_poly_xgcd(x.poly, y.poly, z.poly, a.poly, b.poly, m);
      case 5: return fmpz_mod_poly_resultant(x.poly->coeffs, a.poly, b.poly, m);
      case 6: return fmpz_mod_poly_evaluate_fmpz_vec(x.poly->coeffs, a.poly, b.poly->coeffs, n, m);
      default: {
        gr_ctx_t ring;
        gr_ctx_init_fmpz_mod(ring, fmpz_mod_ctx_modulus(m));
        succeed(_gr_poly_interpolate(x.poly->coeffs, b.poly->coeffs, a.poly->coeffs, n, ring));
        gr_ctx_clear(ring);
      }
    }
  };
  flint();
  o.ours(call)();
  require(fmpz_equal(x.poly->coeffs, FlintIntegers(prime.integers(o.x)).poly->coeffs), "the results agree");

  nmod_poly_t w[6];
  const FlintPoly *sources[] = {&a, &dividend, &b, &a, &a, &a};
  for (size_t i = 0; prime.k == 1 && i < 6; i++) {
    nmod_poly_init(w[i], prime.p.get_ui());
    fmpz_mod_poly_get_nmod_poly(w[i], sources[i]->poly);
  }
  if (prime.k == 1)
    flint = [&] {
      switch (call) {
        case 0: return nmod_poly_mullow(w[3], w[0], w[2], n);
        case 1: return nmod_poly_inv_series(w[3], w[0], n);
        case 2: return nmod_poly_divrem(w[3], w[4], w[1], w[2]);
        case 3: return nmod_poly_gcd(w[3], w[0], w[2]);
        case 4: return nmod_poly_xgcd(w[3], w[4], w[5], w[0], w[2]);
        case 5: return void(w[3]->coeffs[0] = nmod_poly_resultant(w[0], w[2]));
        case 6: return nmod_poly_evaluate_nmod_vec(w[3]->coeffs, w[0], w[2]->coeffs, n);
        default: return nmod_poly_interpolate_nmod_vec(w[3], w[2]->coeffs, w[0]->coeffs, n);
      }
    };
  const auto t = best_times({o.ours(call), flint}, 0.03);
  for (size_t i = 0; prime.k == 1 && i < 6; i++) nmod_poly_clear(w[i]);
  return t[1] / t[0];
}

}  // namespace

// The argument is the largest logarithm of a length.
int main(int argc, char **argv) {
  bpas::set_num_threads(1);
  const Prime word = Prime::of_bits(62, 40), fermat = Prime::listed(8);
  const size_t top = size_t{1} << (argc > 1 ? std::atoi(argv[1]) : 18);
  {
    Table table(
        "algebra_growth",
        "At k = 8: ns per n log2 n, or per n log2^2 n from gcd on, and memory as a multiple of n elements",
        {"call", "n = 2^10", "2^14", std::to_string(top), "memory there"});
    // The largest runs once, in a child, which reports its time through shared memory.
    auto *slowest =
        static_cast<double *>(mmap(nullptr, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
    double memory[8];
    Operands large(fermat, top);
    for (size_t call = 0; call < 8; call++)
      memory[call] = added_bytes([&] { slowest[call] = seconds(large.ours(call)); });
    for (size_t call = 0; call < 8; call++) {
      const auto cost = [&](double time, double n) {
        return time * 1e9 / n / std::pow(std::log2(n), call < 3 ? 1 : 2);
      };
      Operands small(fermat, 1 << 10), middle(fermat, 1 << 14);
      const auto t = best_times({small.ours(call), middle.ours(call)}, 0.03);
      table.row({CALLS[call], cost(t[0], 1 << 10), cost(t[1], 1 << 14), cost(slowest[call], top),
                 memory[call] / (64.0 * top)});
    }
  }
  Table table("algebra_short", "FLINT / ours, at 16 coefficients", {"call", "k = 8", "BLS12-381", "62 bits"});
  for (size_t call = 0; call < 8; call++)
    table.row({CALLS[call], flint_over_ours(fermat, call), flint_over_ours(Prime(BLS12_381), call),
               flint_over_ours(word, call)});
}
