#include "bpas.h"

int own_layer_calls;

long long polynomial_value(const long long *f, int n, long long point, const Prime_ptr *P) {
  long long value = 0;
  while (n-- > 0) value = smallprimefield_add(smallprimefield_mul(value, point, P), f[n], P);
  return value;
}

unsigned long long polynomial_set_up(unsigned long long p1, unsigned long long p2, int k) {
  init_fft_based_bigint_mult(p1, p2, k);
  return global_K1_inv;
}
