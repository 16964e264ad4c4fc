/* BPAS's other name for this header. */

#include "gfpf_six_step_fft_decl.h"
