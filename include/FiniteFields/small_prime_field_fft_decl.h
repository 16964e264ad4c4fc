/* BPAS's other name for this header. */

#include "small_prime_field_fft.h"
