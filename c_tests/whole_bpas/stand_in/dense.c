#include "bpas.h"

#include <stdlib.h>

int own_dense_calls;

void plainMulPolynomialsInForm_spX(const duspoly_t *a, const duspoly_t *b, duspoly_t **c, const Prime_ptr *P) {
  long length = a->lt + b->lt + 1;
  long long *sums = calloc(length, sizeof *sums);
  own_dense_calls++;
  if (!sums || !(*c = malloc(sizeof **c))) abort();
  for (long i = 0; i <= a->lt; i++)
    for (long j = 0; j <= b->lt; j++)
      sums[i + j] = smallprimefield_add(sums[i + j], smallprimefield_mul(a->elems[i], b->elems[j], P), P);
  **c = (duspoly_t){sums, length, length - 1};
}

long long square_value(const duspoly_t *a, long long point, const Prime_ptr *P) {
  duspoly_t *square;
  plainMulPolynomialsInForm_spX(a, a, &square, P);
  long long value = polynomial_value(square->elems, square->lt + 1, point, P);
  free(square->elems);
  free(square);
  return value;
}
