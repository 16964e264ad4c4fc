/* The native header and library leave BPAS's names to the program, and to libraries linked after ours. */

#include <bpas/native.h>

enum { VERBOSE = 1, U64_MAX, sfixn, twiddle };

void reverse_pair(int pair[2]);

int main(void) {
  int values[4] = {1, 2, 3, 4};
  reverse_pair(values);
  if (values[0] != 2 || values[1] != 1 || values[2] != 3) return 1;

  /* Modulo 17, the transform of X at the root 4. */
  uint64_t x[4] = {0, 1, 0, 0}, omega = 4;
  bpas_field *field;
  bpas_plan *plan;
  if (bpas_field_new_word(&field, 17) || bpas_plan_new(&plan, field, 4, &omega) || bpas_fft(plan, x, 4)) return 2;
  return x[0] != 1 || x[1] != 4 || x[2] != 16 || x[3] != 13;
}
