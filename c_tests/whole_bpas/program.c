/* A program of a complete BPAS. It calls the layer only through BPAS, and prints whose layer did the work. */

#include <bpas.h>
#include <stdio.h>

int main(void) {
  const Prime_ptr prime = {65537, 0xffff0000ffffULL, 1};
  const long long f[] = {65536, 2, 3};
  if (polynomial_value(f, 3, 1000, &prime) != (3 * 1000 * 1000 + 2 * 1000 - 1) % 65537) return 1;
  if (polynomial_set_up(65537, 257, 8) * 8 % 65537 != 1) return 2;
  puts(own_layer_calls ? "BPAS" : "libbpas");
  return 0;
}
