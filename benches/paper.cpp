// The experiments of the paper, on this library, beside the ratios that the paper's tables give.

#include <numeric>

#include "support/fields.hpp"
// After bpas.h, as BPAS's users include it.
#include <FFT/src/dft_general.h>

namespace {

// The paper's primes for K = 16, 32 and 64. It names none for k = 64, so that one is from BPAS's list.
Prime paper_prime(size_t k) {
  if (k == 64) return Prime::listed(k);
  return Prime(k, k == 8    ? (1ULL << 59) + (1 << 16)
                  : k == 16 ? (1ULL << 58) + (1 << 10)
                            : (1ULL << 56) + (1 << 21));
}

size_t power(size_t base, int exponent) { return exponent == 0 ? 1 : base * power(base, exponent - 1); }

// The paper's six-step algorithm on K^e items, with the time of each kind of step.
struct SixStep {
  // L(m, n) on each run of m * n items.
  std::function<void(size_t m, size_t n)> permute;
  // A DFT on each run of K items.
  Job base_cases;
  // On each run of K * J items, where the root has order K * J.
  std::function<void(size_t J)> twiddle;
  double permuting = 0, transforming = 0, twiddling = 0;

  void run(size_t K, int e) {
    permuting = transforming = twiddling = 0;
    for (int level = e - 1; level > 0; level--) permuting += seconds([&] { permute(K, power(K, level)); });
    transforming += seconds(base_cases);
    for (int level = 1; level < e; level++) {
      const size_t J = power(K, level);
      twiddling += seconds([&] { twiddle(J); });
      permuting += seconds([&] { permute(J, K); });
      transforming += seconds(base_cases);
      permuting += seconds([&] { permute(K, J); });
    }
  }
};

// Transposes each run of m * n items of `width` values, through `spare`.
template <class T>
void transpose(std::vector<T> &x, std::vector<T> &spare, size_t width, size_t m, size_t n) {
  for (size_t run = 0; run < x.size() / width; run += m * n)
    for (size_t i = 0; i < n; i++)
      for (size_t j = 0; j < m; j++)
        std::swap_ranges(&x[(run + i * m + j) * width], &x[(run + i * m + j) * width] + width,
                         &spare[(run + j * n + i) * width]);
  x.swap(spare);
}

usfixn64 *raw(uint64_t *words) { return reinterpret_cast<usfixn64 *>(words); }

using Product = sfixn *(*)(sfixn *, sfixn *, int, sfixn);

void multiply(Product product, const Prime &prime, uint64_t *x, uint64_t *y) {
  product(reinterpret_cast<sfixn *>(x), reinterpret_cast<sfixn *>(y), prime.k, prime.r);
}

void word_transforms() {
  Table table("paper_words", "Word-size FFT by base case, in ms",
              {"K", "n", "six-step, C calls", "DFT_general, C++ class", "bpas_fft", "six-step / bpas_fft",
               "published"});
  const Prime prime(1, 29ULL << 57);
  montgomery_triple constants;
  init_montgomery_triple(&constants, prime.r + 1);
  SmallPrimeField::setPrime(prime.r + 1);
  const std::pair<size_t, decltype(&DFT_4)> base_cases[] = {{8, DFT_8}, {16, DFT_16}, {32, DFT_32}};
  for (const auto &base_case : base_cases)
    for (int e = 2; power(base_case.first, e) <= 1 << 21; e++) {
      const size_t K = base_case.first, n = power(K, e);
      TransformPair pair(prime, n);
      const auto montgomery_root = [&](size_t order) {
        usfixn64 omega = prime.root(order)[0];
        convertIn_GLOBAL_ptr(&omega, &constants);
        return omega;
      };
      Words x = pair.x, spare(n), roots(K);
      precompute_pow_omega(raw(roots.data()), montgomery_root(K), K, &constants);
      std::vector<Words> twiddles(64);
      for (int level = 2; level <= e; level++) {
        Words &factors = twiddles[__builtin_ctzl(power(K, level - 1))] = Words(power(K, level));
        precompute_sequential_powers_of_omega_small_elements(raw(factors.data()), K, level,
                                                             montgomery_root(factors.size()), &constants);
      }
      SixStep steps;
      steps.permute = [&](size_t m, size_t rows) {
        stride_permutation_small_elements(raw(x.data()), n / (m * rows), m, rows, raw(spare.data()));
        x.swap(spare);
      };
      steps.base_cases = [&] { base_case.second(n / K, raw(x.data()), raw(roots.data()), &constants); };
      steps.twiddle = [&](size_t J) {
        twiddle_small_elements(raw(x.data()), n / (K * J), K, J, raw(twiddles[__builtin_ctzl(J)].data()),
                               &constants);
      };
      std::vector<SmallPrimeField> objects;
      for (uint64_t value : x) objects.emplace_back(static_cast<long long>(value));
      const SmallPrimeField omega(static_cast<long long>(prime.root(n)[0]));
      const std::vector<Job> jobs = {[&] { steps.run(K, e); },
                                     [&] { DFT_general(objects.data(), K, e, omega); }, pair.ours()};
      for (const Job &job : jobs) job();
      const auto same = [](uint64_t word, const SmallPrimeField &object) {
        return word == uint64_t(object.number());
      };
      require(x == pair.x && std::equal(x.begin(), x.end(), objects.begin(), same),
              "the word transforms agree");
      const auto t = best_times(jobs);
      table.row({K, n, t[0] * 1e3, t[1] * 1e3, t[2] * 1e3, t[0] / t[2], "5"});
    }
}

const size_t PAIRS = 256;

Integers products_by_gmp(const Prime &prime, const Words &a, const Words &b) {
  Integers c = prime.integers(a), factors = prime.integers(b);
  for (size_t i = 0; i < c.size(); i++) c[i] = c[i] * factors[i] % prime.p;
  return c;
}

void one_product() {
  Table table("paper_product", "One product, as a multiple of GMP's time",
              {"k", "GMP, ns", "FFT-based", "published", "GMP-based", "published", "bpas_mul"});
  const double published[][3] = {{1303.38, 1443.05, 224.03},
                                 {2602.56, 2886.63, 471.45},
                                 {5500.56, 6865.14, 1282.36},
                                 {10656.10, 17649.23, 3032.44}};
  for (size_t row = 0, k = 8; k <= 64; row++, k *= 2) {
    const Prime prime = paper_prime(k);
    Words a = prime.random(PAIRS), b = prime.random(PAIRS), by_fft, by_integers, fast(a.size());
    Integers za = prime.integers(a), zb = prime.integers(b), zc(PAIRS);
    mpz_class wide;
    const auto each = [&](Product product, Words &c) -> Job {
      return [&, product] {
        c = a;
        for (size_t i = 0; i < c.size(); i += k) multiply(product, prime, &c[i], &b[i]);
      };
    };
    const auto t = best_times({
        [&] {
          for (size_t i = 0; i < PAIRS; i++) zc[i] = (wide = za[i] * zb[i]) % prime.p;
        },
        each(FFTBasedMultiplication, by_fft),
        each(IntegerMultiplication, by_integers),
        [&] { check(bpas_mul(prime.field.handle(), fast.data(), a.data(), b.data(), PAIRS)); },
    });
    require(prime.integers(fast) == zc && by_fft == fast && by_integers == fast, "the products agree");
    const double *paper = published[row];
    table.row({k, t[0] * 1e9 / PAIRS, t[1] / t[0], paper[0] / paper[2], t[2] / t[0], paper[1] / paper[2],
               t[3] / t[0]});
  }
}

struct ConvolutionTables {
  const usfixn64 *weights, *roots, *inverse_roots, *inverse_weights;
};

// The negacyclic product of each run of k words.
void convolve(Words &x, Words &y, size_t k, ConvolutionTables tables, const montgomery_triple *prime) {
  const decltype(&DFT_4) base_cases[] = {DFT_8, DFT_16, DFT_32, DFT_64};
  const auto base_case = base_cases[__builtin_ctzl(k / 8)];
  for (Words *factor : {&x, &y}) {
    twiddle_small_elements(raw(factor->data()), PAIRS, k, 1, tables.weights, prime);
    base_case(PAIRS, raw(factor->data()), tables.roots, prime);
  }
  convolution_mult_small_elements(raw(x.data()), raw(y.data()), x.size(), prime);
  base_case(PAIRS, raw(x.data()), tables.inverse_roots, prime);
  twiddle_small_elements(raw(x.data()), PAIRS, k, 1, tables.inverse_weights, prime);
}

// The steps are BPAS's calls for them, on all pairs at once where a call allows it. Its CRT takes Montgomery
// form, so converting out is part of it.
void product_steps() {
  Table table("paper_steps", "Steps of the FFT-based product, in percent",
              {"k", "convert in", "published", "convolution", "published", "convert out, CRT", "published",
               "LHC", "published", "final step", "published"});
  const double published[][5] = {{11.17, 18.98, 10.44 + 30.88, 17.65, 10.89},
                                 {9.77, 26.20, 8.84 + 26.51, 19.34, 9.34},
                                 {8.06, 36.59, 6.97 + 20.86, 20.37, 7.16},
                                 {6.32, 46.83, 5.14 + 15.83, 20.40, 5.48}};
  for (size_t row = 0, k = 8; k <= 64; row++, k *= 2) {
    const Prime prime = paper_prime(k);
    usfixn64 p1, p2;
    get_proper_conv_p1p2(&p1, &p2, srgfn_prime{static_cast<int>(k), prime.r});
    init_fft_based_bigint_mult(p1, p2, k);
    init_gfpf_mult_data(&t_crt_data_global, &t_lhc_data_global, prime.r, p1, p2);
    const Words a = prime.random(PAIRS), b = prime.random(PAIRS);
    Words r1(a.size(), global_P1->R2_mod_p), r2(a.size(), global_P2->R2_mod_p), l, h, c(a.size()), b1, b2;
    std::vector<usfixn32> signs;
    const std::vector<Job> steps = {
        [&] {
          for (Words *x : {&l, &b1})
            convolution_mult_small_elements(raw(x->data()), raw(r1.data()), x->size(), global_P1);
          for (Words *x : {&h, &b2})
            convolution_mult_small_elements(raw(x->data()), raw(r2.data()), x->size(), global_P2);
        },
        [&] {
          convolve(l, b1, k,
                   {global_conv_theta1, global_conv_omega1, global_conv_omega1_inv, global_conv_theta1_inv},
                   global_P1);
          convolve(h, b2, k,
                   {global_conv_theta2, global_conv_omega2, global_conv_omega2_inv, global_conv_theta2_inv},
                   global_P2);
        },
        [&] {
          crt_mult_sub_u192_with_reduction(raw(l.data()), raw(h.data()), l.size(), &t_crt_data_global,
                                           signs.data());
        },
        [&] { lhc_by_R_u128_ptr(raw(l.data()), raw(h.data()), raw(c.data()), signs.data(), l.size()); },
        [&] {
          for (size_t i = 0; i < l.size(); i += k) {
            oneShiftRight(raw(&h[i]), k);
            twoShiftRight(raw(&c[i]), k);
            for (Words *part : {&l, &h, &c}) normalize_positive_negative_vector(raw(&(*part)[i]), k, prime.r);
            for (Words *part : {&h, &c}) addition_big_elements(raw(&l[i]), raw(&(*part)[i]), k, prime.r);
          }
        },
    };
    std::vector<double> best(steps.size(), 1e30);
    for (int turn = 0; turn < 100; turn++) {
      l = h = a;
      b1 = b2 = b;
      signs.assign(a.size(), 0);
      for (size_t step = 0; step < steps.size(); step++)
        best[step] = std::min(best[step], seconds(steps[step]));
    }
    require(prime.integers(l) == products_by_gmp(prime, a, b), "the steps give the product");
    clear_fft_based_bigint_mult_data();
    std::vector<Cell> cells = {k};
    for (size_t step = 0; step < steps.size(); step++) {
      cells.push_back(100 * best[step] / std::accumulate(best.begin(), best.end(), 0.0));
      cells.push_back(published[row][step]);
    }
    table.row(cells);
  }
}

// On digits, as the paper has it: a base case only shifts and adds, and a twiddle is a shift and a product.
struct OnDigits : SixStep {
  Words x, spare, roots;

  OnDigits(const TransformPair &pair, Product product) : x(pair.x), spare(x.size()) {
    const Prime &prime = pair.prime;
    const size_t k = prime.k, K = 2 * k, n = pair.n;
    roots.resize(n / K * k);
    for (size_t i = 0; i < n / K; i++)
      check(bpas_from_mpz(prime.field.handle(), &roots[i * k], pair.roots[i].get_mpz_t()));
    permute = [this, k](size_t m, size_t rows) { transpose(x, spare, k, m, rows); };
    base_cases = [this, k, K, r = prime.r] {
      for (uint64_t *run = x.data(); run != x.data() + x.size(); run += K * k) {
        const auto exchange = [&](size_t i, size_t j) {
          std::swap_ranges(run + i * k, run + (i + 1) * k, run + j * k);
        };
        radix_two(K, exchange, [&](size_t i, size_t j, size_t e) {
          if (e) mult_pow_R(raw(run + j * k), e, k, r, 0);
          addition_subtraction_big_elements(raw(run + i * k), raw(run + j * k), k, r);
        });
      }
    };
    twiddle = [this, &prime, k, K, n, product](size_t J) {
      for (size_t i = 0; i < n; i++) {
        const size_t exponent = (i / J % K) * (i % J), shift = exponent / J, rest = exponent % J;
        if (shift) mult_pow_R(raw(&x[i * k]), shift, k, prime.r, 0);
        if (rest) multiply(product, prime, &x[i * k], &roots[rest * (n / K / J) * k]);
      }
    };
  }
};

struct OnIntegers : SixStep {
  Integers x, spare, roots;

  explicit OnIntegers(const TransformPair &pair)
      : x(pair.z), spare(x.size()), roots(pair.prime.powers(pair.n, pair.n)) {
    const size_t K = 2 * pair.prime.k, n = pair.n;
    const mpz_class &p = pair.prime.p;
    permute = [this](size_t m, size_t rows) { transpose(x, spare, 1, m, rows); };
    base_cases = [this, &p, K, n] {
      for (size_t run = 0; run < n; run += K) gmp_transform(&x[run], K, roots, n / K, p);
    };
    twiddle = [this, &p, K, n](size_t J) {
      mpz_class wide;
      for (size_t i = 0; i < n; i++)
        if (const size_t exponent = (i / J % K) * (i % J))
          x[i] = (wide = x[i] * roots[exponent * (n / K / J)]) % p;
    };
  }
};

void big_transforms() {
  const double published[][3] = {{0.211, 0.281, 0.348},    {5.961, 8.287, 8.669},
                                 {1.819, 2.49, 2.47},      {109.681, 152.877, 140.342},
                                 {15.775, 22.688, 22.912}, {1995.939, 2865.527, 2626.658}};
  const double published_split[][3] = {
      {8.08, 1400.53, 3460.98}, {7.84, 1307.23, 6996.69}, {721.98, 6418.14, 1551.41}};
  Table table("paper_transforms", "The transform on K^e points, as a multiple of GMP's time",
              {"K^e", "GMP, ms", "FFT-based", "published", "GMP-based", "published", "bpas_fft"});
  std::vector<std::vector<double>> splits;
  for (size_t row = 0; row < 6; row++) {
    const size_t K = 16 << (row / 2);
    const int e = 2 + row % 2;
    TransformPair pair(paper_prime(K / 2), power(K, e));
    OnDigits by_fft(pair, FFTBasedMultiplication), by_integers(pair, IntegerMultiplication);
    OnIntegers gmp(pair);
    const std::vector<Job> jobs = {[&] { by_fft.run(K, e); }, [&] { by_integers.run(K, e); },
                                   [&] { gmp.run(K, e); }, pair.ours()};
    for (const Job &job : jobs) job();
    require(pair.prime.integers(pair.x) == gmp.x && by_fft.x == pair.x && by_integers.x == pair.x,
            "the transforms agree");
    const auto t = best_times(jobs);
    const double *paper = published[row];
    table.row({std::to_string(K) + "^" + std::to_string(e), t[2] * 1e3, t[0] / t[2], paper[0] / paper[2],
               t[1] / t[2], paper[1] / paper[2], t[3] / t[2]});
    splits.clear();
    for (const SixStep *steps : std::initializer_list<const SixStep *>{&by_fft, &by_integers, &gmp})
      splits.push_back({steps->permuting, steps->transforming, steps->twiddling});
  }
  Table split("paper_split", "Steps of the transform on 64^3 points, in percent",
              {"variant", "permutation", "published", "base case", "published", "twiddle", "published"});
  const char *names[] = {"FFT-based", "GMP-based", "GMP"};
  for (size_t row = 0; row < 3; row++) {
    std::vector<Cell> cells = {names[row]};
    for (size_t step = 0; step < 3; step++)
      for (const double *times :
           std::initializer_list<const double *>{splits[row].data(), published_split[row]})
        cells.push_back(100 * times[step] / (times[0] + times[1] + times[2]));
    split.row(cells);
  }
}

}  // namespace

int main() {
  bpas::set_num_threads(1);
  word_transforms();
  one_product();
  product_steps();
  big_transforms();
}
