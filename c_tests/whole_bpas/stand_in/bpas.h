/* A stand-in for a complete BPAS, with the same names of header and library: a little of the layer that libbpas
 * replaces, a dense product that it replaces too, and code above both that libbpas does not have. */

#ifndef STAND_IN_BPAS_H
#define STAND_IN_BPAS_H

typedef struct {
  long long prime;
  unsigned long long prime_inv;
  long long rsquare;
} Prime_ptr;

long long smallprimefield_add(long long a, long long b, const Prime_ptr *P);
long long smallprimefield_mul(long long a, long long b, const Prime_ptr *P);
void init_fft_based_bigint_mult(unsigned long long p1, unsigned long long p2, int k);
extern unsigned long long global_K1_inv;

/* The value of n coefficients at a point, all in Montgomery form. */
long long polynomial_value(const long long *f, int n, long long point, const Prime_ptr *P);
/* Runs the set-up, and gives what it left in global_K1_inv. */
unsigned long long polynomial_set_up(unsigned long long p1, unsigned long long p2, int k);

typedef struct {
  long long *elems;
  long alloc, lt;
} duspoly_t;

void plainMulPolynomialsInForm_spX(const duspoly_t *a, const duspoly_t *b, duspoly_t **c, const Prime_ptr *P);
/* The value of a^2 at a point. It shares an object with the product, so that a static link takes both. */
long long square_value(const duspoly_t *a, long long point, const Prime_ptr *P);

/* How often the stand-in's own layer has run, and its own product. */
extern int own_layer_calls, own_dense_calls;

#endif /* STAND_IN_BPAS_H */
