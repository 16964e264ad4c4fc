// Transforms of arrays of the field classes, on the library's cached plans.

#ifndef BPAS_CPP_ENGINE_HPP
#define BPAS_CPP_ENGINE_HPP

#include "../../FiniteFields/BigPrimeField.hpp"
#include "../../FiniteFields/GeneralizedFermatPrimeField.hpp"
#include "../../FiniteFields/SmallPrimeField.hpp"
#include "../class_support.h"

#include <climits>

namespace bpas_detail {

// K^e, or 0 for a length that the library refuses.
inline std::size_t length(int K, int e) {
  if (K < 1 || (K & (K - 1)) != 0 || e < 0) return 0;
  long n = 1;
  for (int level = 0; level < e && K > 1 && n <= INT_MAX; level++) n *= K;
  return n <= INT_MAX ? static_cast<std::size_t>(n) : 0;
}

enum direction { forward, inverse };

struct engine {
  // The elements own their words, so they are gathered into one vector and put back.
  template <class F>
  static F *transform(const char *caller, F *x, int K, int e, const F &omega, direction way = forward) {
    const std::size_t n = x ? length(K, e) : 0, words = F::words();
    std::vector<std::uint64_t> vector(n * words);
    for (std::size_t i = 0; i < n; i++) x[i].store(&vector[i * words]);
    run(caller, n ? vector.data() : nullptr, K, e, omega, way);
    for (std::size_t i = 0; i < n; i++) x[i].load(&vector[i * words]);
    return x;
  }

  // The transform is linear, so it runs on the Montgomery forms where they lie.
  static SmallPrimeField *transform(const char *caller, SmallPrimeField *x, int K, int e,
                                    const SmallPrimeField &omega, direction way = forward) {
    static_assert(sizeof *x == sizeof(std::uint64_t), "an element is its one word");
    run(caller, reinterpret_cast<std::uint64_t *>(x), K, e, omega, way);
    return x;
  }

 private:
  template <class F>
  static void run(const char *caller, std::uint64_t *x, int K, int e, const F &omega, direction way) {
    std::vector<std::uint64_t> root(F::words());
    omega.store(root.data());
    const mp_limb_t *p = mpz_limbs_read(F::characteristic.get_mpz_t());
    bpas_class_transform(caller, F::radix(), p, F::words(), x, K, e, root.data(), way == inverse);
  }
};

}  // namespace bpas_detail

#endif  // BPAS_CPP_ENGINE_HPP
