/* The inline helpers of SmallPrimeField_Support.h. Operands are from 0 to p - 1. */

#ifndef BPAS_COMPAT_INLINE_H
#define BPAS_COMPAT_INLINE_H

/* Callers of that header count on these. */
#include <string.h>
#include <time.h>

static inline long long smallprimefield_SubMod(long long a, long long b, long long p) {
  return a < b ? a - b + p : a - b;
}

static inline long long smallprimefield_AddMod(long long a, long long b, long long p) {
  return smallprimefield_SubMod(a, p - b, p);
}

/* a * b / 2^64 modulo p, where prime_inv is -1/p modulo 2^64. */
static inline long long smallprimefield_Mul_INLINE(long long a, long long b, long long prime_inv,
                                                   long long p) {
  __extension__ typedef unsigned __int128 bpas_wide;
  bpas_wide product = (bpas_wide)(unsigned long long)a * (unsigned long long)b;
  unsigned long long multiple = (unsigned long long)product * (0 - (unsigned long long)prime_inv);
  /* The low words of product and multiple * p agree. */
  return smallprimefield_SubMod((long long)(product >> 64),
                                (long long)((bpas_wide)multiple * (unsigned long long)p >> 64), p);
}

static inline long long smallprimefield_Mul_INLINE2(long long a, long long b, long long prime_inv,
                                                    long long p) {
  return smallprimefield_Mul_INLINE(a, b, prime_inv, p);
}

#endif /* BPAS_COMPAT_INLINE_H */
