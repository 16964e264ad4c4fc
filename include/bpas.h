/* Every interface of libbpas, for C99 and C++11. Link with -lbpas -lgmp. */

#ifndef BPAS_H
#define BPAS_H

#include "bpas/native.h"
#include "bpas/legacy.h"
#include "bpas/paper.h"
#include "bpas/paper_inline.h"

#endif /* BPAS_H */
