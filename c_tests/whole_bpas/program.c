/* A program of a complete BPAS. It calls the layer and the dense product only through BPAS, and prints whose each was. */

#include <bpas.h>
#include <stdio.h>

int main(void) {
  const Prime_ptr prime = {65537, 0xffff0000ffffULL, 1};
  long long f[] = {65536, 2, 3};
  const long long value = (3 * 1000 * 1000 + 2 * 1000 - 1) % 65537;
  if (polynomial_value(f, 3, 1000, &prime) != value) return 1;
  if (polynomial_set_up(65537, 257, 8) * 8 % 65537 != 1) return 2;
  for (int round = 0; round < 2; round++)
    if (square_value(&(duspoly_t){f, 3, 2}, 1000, &prime) != value * value % 65537) return 3;
  printf("layer: %s, dense: %s\n", own_layer_calls ? "BPAS" : "libbpas", own_dense_calls ? "BPAS" : "libbpas");
  return 0;
}
