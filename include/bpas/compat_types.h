/* The structs of BPAS's own interface, at the layout that its compiled callers rely on. */

#ifndef BPAS_COMPAT_TYPES_H
#define BPAS_COMPAT_TYPES_H

#include <stdio.h>
#include <sys/time.h>

#include <gmp.h>

#include "legacy.h"

/* BPAS's headers define tables that most callers never name. */
#define BPAS_UNUSED __attribute__((unused))

/* p = radix^k + 1. */
typedef struct {
  int k;
  usfixn64 radix;
} srgfn_prime;

typedef struct montgomery_triple {
  usfixn64 p;
  usfixn64 p_negative; /* 2^64 - p */
  usfixn64 p_inv;      /* -1/p modulo 2^64 */
  usfixn64 R2_mod_p;   /* 2^128 modulo p */
} montgomery_triple;

typedef struct Prime_64 {
  long long prime;
  unsigned long long prime_inv; /* -1/p modulo 2^64 */
  long long rsquare;            /* 2^128 modulo p */
} Prime_ptr;

typedef struct Prime_32 {
  int prime;
  unsigned prime_inv; /* -1/p modulo 2^32 */
  int rsquare;        /* 2^64 modulo p */
} Prime_ptr32;

typedef union {
  usfixn64 memory[16];
  __extension__ struct {
    usfixn64 m1_mont, m2_mont; /* 1/p2 modulo p1 and 1/p1 modulo p2, in Montgomery form */
    usfixn64 p1, p2;
    usfixn64 p1_inv_m, p1_inv_q; /* 2^128/p1 rounded down: low word, high word */
    usfixn64 p2_inv_m, p2_inv_q;
    usfixn64 p1p2_q, p1p2_m;   /* p1*p2: high word, low word */
    usfixn64 p1p2_a0, p1p2_a1; /* (p1*p2 - 1)/2: low word, high word */
    usfixn64 p1p2_b0, p1p2_b1; /* p1*p2 - 1 */
  };
} crt_u192_data;

typedef union {
  usfixn64 memory[5];
  __extension__ struct {
    usfixn64 r_inv_0, r_inv_1; /* 2^128/radix rounded down: low word, high word */
    usfixn64 radix;
    usfixn64 qb, mb; /* quotient and remainder of 2^64 by the radix */
  };
} lhc_u192_data;

typedef struct cpu_timer {
  struct timeval start_time, stop_time;
  double elapsed_time; /* milliseconds */
} cpu_timer;

#define MAX_TIMER_DISPLAY_WIDTH 40

#endif /* BPAS_COMPAT_TYPES_H */
