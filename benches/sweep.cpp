// How the cost of a transform varies with the field, the length, the root, the shape and the threads.
// With the argument "gmp" it prints only the ratio to GMP, for a back end chosen by BPAS_BACKEND.

#include <cstring>
#include <numeric>

#include "support/fields.hpp"

namespace {

Job forward(const Plan &plan, Words &x, size_t n) {
  return [&plan, &x, n] { check(bpas_fft(plan.handle(), x.data(), n)); };
}

// It must run first: the peak is that of the process.
void memory() {
  const Prime prime = Prime::listed(8);
  const size_t n = 1 << 22;
  Words x = prime.random(n);
  const Plan plan(prime.field, n);
  check(bpas_fft(plan.handle(), x.data(), n));
  check(bpas_ifft(plan.handle(), x.data(), n));
  Table("memory", "Peak memory of the process", {"k", "n", "peak / data"})
      .row({prime.k, n, peak_bytes() / (x.size() * sizeof x[0])});
}

const size_t SWEPT_DIGITS[] = {4, 8, 16, 32};

struct Transform {
  size_t n;
  Plan plan;
  Words x;
  Transform(const Prime &prime, size_t length) : n(length), plan(prime.field, n), x(prime.random(n)) {}
};

// One column for each k. The rows of a column are timed in turns; `make` gives null to end it.
void cost_table(const char *name, const char *title, const char *label, const std::vector<int> &keys,
                const std::function<std::unique_ptr<Transform>(size_t k, int key)> &make) {
  std::vector<Cell> heads = {label};
  std::vector<std::vector<Cell>> rows;
  for (int key : keys) rows.push_back({key});
  for (size_t k : SWEPT_DIGITS) {
    heads.push_back("k = " + std::to_string(k));
    std::vector<std::unique_ptr<Transform>> column;
    std::vector<Job> jobs;
    for (int key : keys) {
      auto transform = make(k, key);
      if (!transform) break;
      jobs.push_back(forward(transform->plan, transform->x, transform->n));
      column.push_back(std::move(transform));
    }
    const auto t = best_times(jobs);
    for (size_t i = 0; i < rows.size(); i++)
      rows[i].push_back(i < t.size() ? Cell(t[i] * 1e9 / column[i]->n / std::log2(column[i]->n)) : Cell(""));
  }
  Table table(name, title, heads);
  for (const auto &row : rows) table.row(row);
}

void lengths() {
  std::vector<int> logs(21);
  std::iota(logs.begin(), logs.end(), 4);
  cost_table("lengths", "Nanoseconds per n log2 n", "log2 n", logs, [](size_t k, int log) {
    return k << log > 1 << 27 ? nullptr : std::make_unique<Transform>(Prime::listed(k), size_t{1} << log);
  });
}

void radices() {
  const std::vector<int> sizes = {16, 20, 24, 28, 32, 40, 50, 56, 58, 59, 60, 61, 62, 63, 64};
  cost_table("radices", "Nanoseconds per n log2 n, at n = 4096", "log2 r", sizes, [](size_t k, int bits) {
    uint64_t r = (UINT64_MAX >> (64 - bits)) / 10 * 9 / 8 * 8;
    while (!Prime::is_fermat_prime(r, k)) r -= 8;
    const TransformPair checked(Prime(k, r), 4096);
    return std::make_unique<Transform>(checked.prime, checked.n);
  });
}

void variants() {
  Table table("variants", "Times as multiples of one forward transform",
              {"k", "n", "inverse", "another root", "making the plan", "two threads"});
  const size_t sizes[][2] = {{2, 4096},  {8, 4096},     {8, 1 << 20}, {16, 32768},
                             {32, 4096}, {32, 1 << 18}, {128, 4096}};
  for (const auto &size : sizes) {
    const Prime prime = Prime::listed(size[0]);
    const size_t n = size[1];
    Words x = prime.random(n);
    const Plan plan(prime.field, n), other(prime.field, n, Plan::Points().root(prime.powers(n, 1238).back()));
    const auto t = best_times({
        forward(plan, x, n),
        [&] { check(bpas_ifft(plan.handle(), x.data(), n)); },
        forward(other, x, n),
        [&] { Plan(prime.field, n); },
        [&] {
          bpas::set_num_threads(2);
          forward(plan, x, n)();
          bpas::set_num_threads(1);
        },
    });
    table.row({prime.k, n, t[1] / t[0], t[2] / t[0], t[3] / t[0], t[4] / t[0]});
  }
}

void shapes() {
  Table table("shapes", "Times per n log2 n, as multiples of a plain transform of length 4096",
              {"field", "bit-reversed", "negacyclic", "its inverse", "any coset", "n = 3072", "n = 3840"});
  const uint64_t smooth = 15 << 12;
  mpz_class word = (mpz_class(smooth) << 45) + 1, big = (mpz_class(smooth) << 238) + 1;
  for (mpz_class *p : {&word, &big})
    while (!Prime::is_prime(*p)) *p += 2 * smooth;
  uint64_t r = smooth << 43;
  while (!Prime::is_fermat_prime(r, 8)) r += smooth;
  const std::pair<const char *, Prime> fields[] = {
      {"k = 8", Prime(8, r)}, {"254 bits", Prime(big)}, {"61 bits", Prime(word)}};
  for (const auto &[name, prime] : fields) {
    Words x = prime.random(4096);
    const auto job = [&x, &field = prime.field](size_t n, const Plan::Points &points, bool inverse = false) -> Job {
      return [=, &x, plan = Plan(field, n, points)] { check((inverse ? bpas_ifft : bpas_fft)(plan.handle(), x.data(), n)); };
    };
    const Plan::Points plain, reversed = Plan::Points().bit_reversed(), any = Plan::Points().coset(prime.p / 3),
                              negacyclic = Plan::Points().coset(prime.field.root_of_unity(8192));
    const auto t = best_times({job(4096, plain), job(4096, reversed), job(4096, negacyclic), job(4096, negacyclic, true),
                               job(4096, any), job(3072, plain), job(3840, plain)});
    const auto scaled = [&](size_t i, double n) { return t[i] / t[0] * 4096 * 12 / (n * std::log2(n)); };
    table.row({name, t[1] / t[0], t[2] / t[0], t[3] / t[0], t[4] / t[0], scaled(5, 3072), scaled(6, 3840)});
  }
}

#ifdef __x86_64__
// Twelve independent chains keep both multipliers busy.
double multiplies_per_second() {
  const long rounds = 1000000;
  return 12.0 * 4 * rounds / best_times({[] {
           for (long i = 0; i < rounds; i++)
             asm volatile(".irp n, 0,1,2,3,4,5,6,7,8,9,10,11\n vmulpd %%ymm15, %%ymm15, %%ymm\\n\n .endr" ::
                              : "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8",
                                "xmm9", "xmm10", "xmm11");
         }})[0];
}

// What a twiddle product of three pieces sends to the multipliers, for each digit: 18 pointwise,
// 5 to carry, and the stages of 3 forward and 3 inverse FFTs.
double multiplies_per_digit(size_t k) {
  const int levels = __builtin_ctzl(k) - 1;
  return 23 + levels / 2 * 9 + levels % 2 * 4.5;
}

void limits() {
  Table table("limits", "The transform against the machine's limits",
              {"k", "n", "multiplies, % of peak", "vector traffic, % of bandwidth", "with twiddle table, %"});
  asm volatile("vzeroall");
  const double peak = multiplies_per_second();
  Words from(1 << 25, 1), to(from.size());
  const size_t bytes = from.size() * sizeof from[0];
  const double bandwidth = 2.0 * bytes / best_times({[&] { std::memcpy(to.data(), from.data(), bytes); }})[0];
  for (size_t k : {8, 16, 32})
    for (int passes : {2, 3}) {
      const Prime prime = Prime::listed(k);
      const size_t n = size_t{1} << (passes * __builtin_ctzl(2 * k));
      // The counts below are those of two halves.
      if (n >= 1 << 18) continue;
      const Plan plan(prime.field, n);
      Words x = prime.random(n);
      const double digits_per_second = n * k / best_times({forward(plan, x, n)})[0];
      const double products = (passes - 1) * (1 - 0.5 / k);
      // Each half reads and writes the vector, and the twiddles between them have 9 words for a digit.
      const double traffic = 100 * 8 * digits_per_second / bandwidth;
      table.row({k, n, 100 * products * multiplies_per_digit(k) * digits_per_second / peak, 4 * traffic,
                 13 * traffic});
    }
  std::printf(
      "\nPeak: %.1f billion multiplies a second. Bandwidth: %.1f GB/s, read plus written, of memcpy.\n",
      peak / 1e9, bandwidth / 1e9);
}
#else
void limits() {}
#endif

void against_gmp() {
  Table table(bpas_backend(), "One back end against GMP", {"back end", "k", "n", "GMP / ours"});
  for (size_t k : {8, 16, 32}) {
    TransformPair pair(Prime::listed(k), 4096);
    const auto t = best_times({pair.ours(), pair.gmp()});
    table.row({bpas_backend(), k, pair.n, t[1] / t[0]});
  }
}

}  // namespace

int main(int argc, char **argv) {
  bpas::set_num_threads(1);
  if (argc > 1 && std::string(argv[1]) == "gmp") {
    against_gmp();
    return 0;
  }
  memory();
  variants();
  shapes();
  if (std::string(bpas_backend()) == "avx2") limits();
  radices();
  lengths();
}
