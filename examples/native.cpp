// The native C++ interface: where two curves meet. x^2 + y^2 = 25 and y = x + 1 give an equation in x alone.

// Prints: 2*x^2 + 2*x - 24
// Prints: (3, 4)
// Prints: (-4, -3)

#include <bpas/native.hpp>
#include <iostream>

int main() {
  const bpas::IntPoly x = bpas::IntPoly::x(), y = x + 1, equation = x * x + y * y - 25;
  std::cout << equation << '\n';

  // Modulo a large prime, small integer roots are the balanced residues.
  const bpas::Field field = bpas::Field::choose(200);
  const bpas::Vector found(field, roots(bpas::Poly(field, equation.coefficients())));
  for (const mpz_class &root : found.balanced()) std::cout << '(' << root << ", " << y(root) << ")\n";
}
