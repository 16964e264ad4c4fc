// BPAS's classes: the same code in a word-size field, a GMP field and a Fermat field.
//
// Prints: 1/3 + 1/6 = 1/2, and (1 + 2X)^3 = 1 6 12 8
// Prints: 1/3 + 1/6 = 1/2, and (1 + 2X)^3 = 1 6 12 8
// Prints: 1/3 + 1/6 = 1/2, and (1 + 2X)^3 = 1 6 12 8

#include <bpas.h>

#include <FFT/src/dft_general.h>

template <class Element> void show() {
  const int K = 16, e = 2, N = K * K;
  const Element sum = Element(3).inverse() + Element(6).inverse();

  std::vector<Element> f(N);
  f[0] = 1;
  f[1] = 2;
  const Element omega = Element::findPrimitiveRootofUnity(N);
  DFT_general(f.data(), K, e, omega);
  for (Element &value : f) value ^= 3;
  inverse_DFT(f.data(), K, e, omega);

  std::cout << "1/3 + 1/6 = 1/" << sum.inverse() << ", and (1 + 2X)^3 = " << f[0] << " " << f[1] << " " << f[2]
            << " " << f[3] << "\n";
}

int main() {
  // Each class has one prime, and a default for it.
  SmallPrimeField::setPrime(4179340454199820289);
  show<SmallPrimeField>();
  show<BigPrimeField>();
  show<GeneralizedFermatPrimeField>();
}
