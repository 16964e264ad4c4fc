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

#ifdef __cplusplus
#include "bpas/cpp/paper_references.hpp"
#include "bpas/cpp/paper_transforms.hpp"
#include "FiniteFields/BigPrimeField.hpp"
#include "FiniteFields/GeneralizedFermatPrimeField.hpp"
#include "FiniteFields/SmallPrimeField.hpp"
#endif

#endif /* BPAS_H */
