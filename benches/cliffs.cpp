// Looks for cliffs: a field or a product that is slower than a larger one of its kind.

#include "support/fields.hpp"

namespace {

using Sizes = std::vector<size_t>;

// A job, whose sizes say which others are larger.
struct Case {
  Sizes sizes;
  Job job;
};

std::string name(const Sizes &sizes) {
  std::string text;
  for (size_t size : sizes) text += (text.empty() ? "" : ", ") + std::to_string(size);
  return text;
}

// Adds a row for the worst pair. Suspects are timed again side by side, since a sweep takes long enough for
// the machine to drift.
void report(Table &table, const std::string &kind, const std::vector<Case> &cases) {
  std::vector<Job> jobs;
  for (const Case &each : cases) jobs.push_back(each.job);
  const auto t = best_times(jobs, 0.003);
  std::vector<std::tuple<double, size_t, size_t>> pairs;
  for (size_t i = 0; i < t.size(); i++)
    for (size_t j = 0; j < t.size(); j++)
      if (i != j && std::equal(cases[i].sizes.begin(), cases[i].sizes.end(), cases[j].sizes.begin(),
                               std::less_equal<>()))
        pairs.emplace_back(t[i] / t[j], i, j);
  std::sort(pairs.rbegin(), pairs.rend());
  pairs.resize(std::min<size_t>(pairs.size(), 5));
  for (auto &[ratio, i, j] : pairs) {
    const auto again = best_times({jobs[i], jobs[j]}, 0.02);
    ratio = again[0] / again[1];
  }
  const auto [ratio, i, j] = *std::max_element(pairs.begin(), pairs.end());
  table.row({kind, cases.size(), ratio, name(cases[i].sizes), name(cases[j].sizes)});
}

Case transform(size_t bits, const Prime &prime, size_t n) {
  const auto pair = std::make_shared<TransformPair>(prime, n);
  return {{bits, n}, [pair] { pair->ours()(); }};
}

void transforms() {
  Table table("field_cliffs", "Transforms of length 1024, or the longest there is",
              {"family", "fields", "worst ratio", "bits and n of the slow one", "of the larger"});
  for (size_t k : {2, 4, 8, 16, 32}) {
    std::vector<Case> cases;
    for (size_t bits = 1; bits <= 64; bits++) {
      const uint64_t step = std::max<uint64_t>(2, bits > 12 ? 64 / k : 2), top = UINT64_MAX >> (64 - bits);
      uint64_t r = (top / step + (bits < 64)) * step;
      while (r > top / 2 && !Prime::is_fermat_prime(r, k)) r -= step;
      if (r <= top / 2) continue;
      const Prime prime(k, r);
      cases.push_back(transform(bits, prime, size_t{1} << std::min<size_t>(10, prime.field.two_adicity())));
    }
    report(table, "radices, k = " + std::to_string(k), cases);
  }
  std::vector<Case> cases;
  for (size_t bits = 2; bits <= 4096;
       bits += bits < 66 ? 1 : std::min(bits / 8, std::max<size_t>(1, 4096 - bits))) {
    const size_t twos = std::min<size_t>(10, std::max<size_t>(bits, 5) - 4);
    cases.push_back(transform(bits, Prime::of_bits(bits, twos), size_t{1} << twos));
  }
  report(table, "primes of 2 to 4096 bits", cases);
}

std::vector<Sizes> shapes(size_t longest) {
  std::vector<Sizes> all;
  for (size_t n = 2; n <= longest; n += n / 4 + 1) all.push_back({n, n});
  for (size_t n = 1; n <= longest / 4; n += n / 3 + 1) all.push_back({longest / 2, n});
  return all;
}

Job product(const Prime &prime, size_t na, size_t nb) {
  return
      [prime, na, nb, a = prime.random(na), b = prime.random(nb), c = Words((na + nb) * prime.k)]() mutable {
        check(bpas_poly_mul(prime.field.handle(), c.data(), a.data(), na, b.data(), nb));
      };
}

Job integer_product(size_t bits, size_t na, size_t nb) {
  static gmp_randclass generator(gmp_randinit_default);
  Integers a(na), b(nb);
  for (Integers *factor : {&a, &b})
    for (mpz_class &z : *factor) z = generator.get_z_bits(bits) - generator.get_z_bits(bits);
  return [=, c = Integers(na + nb)]() mutable { check(bpas_poly_mul_mpz(raw(c), raw(a), na, raw(b), nb)); };
}

const std::vector<std::pair<std::string, Prime>> &rings() {
  const mpz_class one = 1;
  static const std::vector<std::pair<std::string, Prime>> all = {
      {"3", Prime(3)},
      {"998244353", Prime(998244353)},
      {"10^9 + 7", Prime(1000000007)},
      {"2^61 - 1", Prime((one << 61) - 1)},
      {"2^64", Prime(one << 64)},
      {"2^255 - 19", Prime((one << 255) - 19)},
      {"6^4 + 1", Prime(4, 6)},
      {"k = 8", Prime::listed(8)},
      {"k = 32", Prime::listed(32)},
  };
  return all;
}

// It must run first: later the library keeps spare buffers.
void memory() {
  Table table("product_memory", "Temporaries and tables of a product of 2^21 by 2^21",
              {"modulus", "multiples of the result"});
  for (const auto &[ring, prime] : rings())
    if (prime.k == 1) table.row({ring, added_bytes(product(prime, 1 << 21, 1 << 21)) / (8 << 22)});
}

void products() {
  Table table("product_cliffs", "Products",
              {"ring", "cases", "worst ratio", "sizes of the slow one", "of the larger"});
  for (const auto &[ring, prime] : rings()) {
    std::vector<Case> cases;
    for (const Sizes &n : shapes(prime.k > 8 ? 4096 : 32768))
      cases.push_back({n, product(prime, n[0], n[1])});
    report(table, ring, cases);
  }
  for (size_t bits : {20, 200, 2000}) {
    std::vector<Case> cases;
    for (const Sizes &n : shapes(bits > 200 ? 1024 : 8192))
      cases.push_back({n, integer_product(bits, n[0], n[1])});
    report(table, "integers of " + std::to_string(bits) + " bits", cases);
  }
  for (size_t n : {8, 512}) {
    std::vector<Case> modular, exact;
    for (size_t bits = 2; bits < 9000; bits += bits / 6 + 1) {
      modular.push_back({{bits}, product(Prime((mpz_class(3) << (bits - 2)) * 5 - 5), n, n)});
      exact.push_back({{bits}, integer_product(bits, n, n)});
    }
    report(table, "moduli by bits, n = " + std::to_string(n), modular);
    report(table, "integers by bits, n = " + std::to_string(n), exact);
  }
}

void steps() {
  Table table("steps", "Products as multiples of 4096 by 4096",
              {"ring", "4097 by 4097", "6144 by 6144", "8192 by 8192"});
  for (const auto &[ring, prime] : rings()) {
    std::vector<Job> jobs;
    for (size_t n : {4096, 4097, 6144, 8192}) jobs.push_back(product(prime, n, n));
    const auto t = best_times(jobs, 0.05);
    table.row({ring, t[1] / t[0], t[2] / t[0], t[3] / t[0]});
  }
}

}  // namespace

int main() {
  bpas::set_num_threads(1);
  memory();
  products();
  steps();
  transforms();
}
