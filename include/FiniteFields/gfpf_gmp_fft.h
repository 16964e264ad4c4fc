/* BPAS's other name for this header. */

#include "gfpf_gmp_fft_decl.h"
