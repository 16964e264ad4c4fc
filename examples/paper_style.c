/* The paper's listings, in the field of p = r^8 + 1 with r = 2^59 + 2^16. An element is 8 digits in base r.
 *
 * Prints: (r + 3)(r + 5) = 1 r^2 + 8 r + 15
 * Prints: r^9 is p - r, whose top digit is r - 1
 * Prints: X at omega^16 is 1 r + 0
 */

#include <bpas.h>
#include <stdlib.h>

enum { k = 8, K = 2 * k, e = 2, N = K * K };
typedef sfixn ELEMENTS[k];

int main(void) {
  const sfixn r = (1L << 59) + (1L << 16);

  /* The calls on digits need no set-up. */
  ELEMENTS x = {3, 1}, y = {5, 1}, one = {1};
  FFTBasedMultiplication(x, y, k, r);
  printf("(r + 3)(r + 5) = %ld r^2 + %ld r + %ld\n", x[2], x[1], x[0]);

  /* A product by a power of r is a shift. The result is a new buffer unless 2k divides the exponent. */
  sfixn *shifted = MulPowR(one, 9, k, r);
  printf("r^9 is p - r, whose top digit is r - %ld\n", r - shifted[k - 1]);
  free(shifted);

  /* The transforms work in the selected field. The default root has omega^(N/K) = r. */
  static ELEMENTS vector[N] = {{0}, {1}};
  uint64_t omega[k];
  bpas_field *field;
  if (bpas_field_new_fermat(&field, r, k) || bpas_select_field(field) || bpas_root_of_unity(field, omega, N)) {
    fprintf(stderr, "%s\n", bpas_last_error());
    return 1;
  }
  DFT_general(vector, K, e, omega);
  printf("X at omega^%d is %ld r + %ld\n", N / K, vector[N / K][1], vector[N / K][0]);
  bpas_field_free(field);
  return 0;
}
