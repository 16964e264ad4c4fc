// A second translation unit: it shares the primes, and its globals are made before main.

#include "FiniteFields/BigPrimeField.hpp"
#include "FiniteFields/GeneralizedFermatPrimeField.hpp"
#include "FiniteFields/SmallPrimeField.hpp"

extern const SmallPrimeField early_small(-1);
extern const BigPrimeField early_big(-1);
extern const GeneralizedFermatPrimeField early_fermat(-1);

void set_primes_elsewhere() {
  SmallPrimeField::setPrime(257);
  BigPrimeField::setPrime(257);
  GeneralizedFermatPrimeField::setPrime(257, 4, 4);
}
