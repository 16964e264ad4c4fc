/* The names of the paper's small prime field that cannot be symbols. */

#ifndef BPAS_PAPER_INLINE_H
#define BPAS_PAPER_INLINE_H

#include "paper.h"

/* The paper calls getPp(p, R), while the symbol getPp is BPAS's and takes p alone. */
#ifdef __cplusplus
extern "C++" inline sfixn getPp(sfixn p, sfixn R) { return bpas_paper_getPp(p, R); }
#else
#define BPAS_THIRD_ARGUMENT(first, second, third, ...) third
#define getPp(...) BPAS_THIRD_ARGUMENT(__VA_ARGS__, bpas_paper_getPp, getPp, unused)(__VA_ARGS__)
#endif

#ifndef BPAS_NO_SHORT_NAMES

/* a - b modulo p, for residues a and b. The bits of all three are read as unsigned. */
static inline sfixn sub(sfixn a, sfixn b, sfixn p) {
  usfixn64 difference = (usfixn64)a - (usfixn64)b;
  return (sfixn)((usfixn64)a < (usfixn64)b ? difference + (usfixn64)p : difference);
}

/* a + b modulo p. */
static inline sfixn add(sfixn a, sfixn b, sfixn p) { return sub(a, (sfixn)((usfixn64)p - (usfixn64)b), p); }

/* a*b/R modulo p, where R stands for 2^64 and Pp is getPp(p, R). */
static inline sfixn multi(sfixn a, sfixn b, sfixn p, sfixn R, sfixn Pp) {
  (void)R;
  return MontMulModSpe_OPT3_AS_GENE_INLINE(a, b, p, Pp);
}

#endif /* BPAS_NO_SHORT_NAMES */

#endif /* BPAS_PAPER_INLINE_H */
