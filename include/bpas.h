/* Every interface of libbpas, for C99 and C++11. Link with -lbpas -lgmp. */

#ifndef BPAS_H
#define BPAS_H

#include "bpas/native.h"
#include "bpas/legacy.h"
#include "bpas/paper.h"
#include "bpas/paper_inline.h"

#include "FiniteFields/BigPrimeField_Support.h"
#include "FiniteFields/GFPF_Support.h"
#include "FiniteFields/SmallPrimeField_Support.h"
#include "FiniteFields/prime32_constants.h"
#include "FiniteFields/prime64_constants.h"

#endif /* BPAS_H */
