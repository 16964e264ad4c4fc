// Prints the coefficient 2^201 of a square.

#include <bpas/native.hpp>
#include <iostream>

int main() {
  auto field = bpas::Field::choose(450);
  bpas::Poly a(field, {3, 1, mpz_class(1) << 200});
  std::cout << (a * a)[3] << '\n';
}
