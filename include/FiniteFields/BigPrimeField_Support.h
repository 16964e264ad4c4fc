/* Arithmetic on any integers modulo p, for C++ alone. Results are from 0 to p - 1. */

#ifndef FINITEFIELDS_BIGPRIMEFIELD_SUPPORT_H
#define FINITEFIELDS_BIGPRIMEFIELD_SUPPORT_H

#include "../bpas/compat_types.h"

#ifdef __cplusplus
extern "C++" {

/* The result replaces x. The division also replaces y by 1/y. */
void BigPrimeField_Add_inplace(mpz_t &x, mpz_t &y, mpz_t &p);
void BigPrimeField_Sub_inplace(mpz_t &x, mpz_t &y, mpz_t &p);
void BigPrimeField_Multiplication_inplace(mpz_t &x, mpz_t &y, mpz_t &p);
void BigPrimeField_Division_inplace(mpz_t &x, mpz_t &y, mpz_t &p);
void BigPrimeField_Inverse_inplace(mpz_t &x, mpz_t &p);

/* The result goes to z, which may be x, y or p. */
void BigPrimeField_Add(mpz_t &x, mpz_t &y, mpz_t &p, mpz_t &z);
void BigPrimeField_Sub(mpz_t &x, mpz_t &y, mpz_t &p, mpz_t &z);
void BigPrimeField_Multiplication(mpz_t &x, mpz_t &y, mpz_t &p, mpz_t &z);
void BigPrimeField_Division(mpz_t &x, mpz_t &y, mpz_t &p, mpz_t &z);
void BigPrimeField_Inverse(mpz_t &x, mpz_t &p, mpz_t &z);
}
#endif

#endif /* FINITEFIELDS_BIGPRIMEFIELD_SUPPORT_H */
