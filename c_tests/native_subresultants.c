/* bpas_poly_subresultants as C sees it: padding, overlap and refusals. */

#include "support/check.h"

int main(void) {
  bpas_field *f;
  OK(bpas_field_new_word(&f, 101));
  /* X^4 + 1 and X^3 + 2 leave the remainder 1 - 2X. So S_2 is that, S_1 is -2 times it, and S_0 is 1 + 2^4. */
  const uint64_t a[] = {1, 0, 0, 0, 1, 0}, b[] = {2, 0, 0, 1}, expected[] = {17, 99, 4, 1, 99, 0, 7};
  uint64_t chain[] = {1, 0, 0, 0, 1, 7, 7};
  OK(bpas_poly_subresultants(f, chain, chain, 5, b, 4));
  CHECK(memcmp(chain, expected, sizeof chain) == 0);

  OK(bpas_poly_subresultants(f, NULL, a, 5, b, 1));
  CHECK(bpas_poly_subresultants(f, NULL, a, 5, b, 4) == BPAS_ERR_NULL);
  CHECK(bpas_poly_subresultants(f, chain, a, 6, b, 4) == BPAS_ERR_ARGUMENT);
  CHECK(bpas_poly_subresultants(f, chain, a, 5, NULL, 0) == BPAS_ERR_ARGUMENT);
  CHECK(bpas_poly_subresultants(f, chain, a, SIZE_MAX, b, SIZE_MAX) == BPAS_ERR_LIMIT);
  CHECK(memcmp(chain, expected, sizeof chain) == 0);
  bpas_field_free(f);
  return 0;
}
