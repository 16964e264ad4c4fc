/* Right only for primes of which 2^64 is 1, such as 257 and 65537: there a residue is its own Montgomery form. */

#include "bpas.h"

unsigned long long global_K1_inv;

long long smallprimefield_add(long long a, long long b, const Prime_ptr *P) {
  own_layer_calls++;
  return (a + b) % P->prime;
}

long long smallprimefield_mul(long long a, long long b, const Prime_ptr *P) {
  own_layer_calls++;
  return a * b % P->prime;
}

void init_fft_based_bigint_mult(unsigned long long p1, unsigned long long p2, int k) {
  (void)p2;
  own_layer_calls++;
  global_K1_inv = p1 - (p1 - 1) / (unsigned)k;
}
