/* subset_fourier_primes_u64_table holds the entries of the full table from a bound up, once each, going down. */

#include "support/check.h"

int main(void) {
  const unsigned long long *subset = subset_fourier_primes_u64_table, least = 8001770637930528769;
  enum { SIZE = COUNT(subset_fourier_primes_u64_table) };
  int seen[SIZE] = {0};
  CHECK(SIZE == 389 && subset[SIZE - 1] == least);
  for (size_t i = 0; i < COUNT(fourier_primes_u64_table); i++) {
    size_t j = 0;
    while (j < SIZE && subset[j] != fourier_primes_u64_table[i]) j++;
    CHECK((j < SIZE) == (fourier_primes_u64_table[i] >= least));
    if (j < SIZE) seen[j] = 1;
  }
  for (size_t j = 0; j < SIZE; j++) CHECK(seen[j] && (j == 0 || subset[j] < subset[j - 1]));
  return 0;
}
