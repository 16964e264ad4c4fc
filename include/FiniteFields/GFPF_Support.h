/* BPAS's generalized Fermat fields, their transforms and their tools. */

#ifndef FINITEFIELDS_GFPF_SUPPORT_H
#define FINITEFIELDS_GFPF_SUPPORT_H

/* Switches that callers test. The library does not read them. */
#ifndef VERIFICATION_ENABLED
#define VERIFICATION_ENABLED 0
#endif
#ifndef VERBOSE
#define VERBOSE 0
#endif
#ifndef PROFILING_ENABLED
#define PROFILING_ENABLED 0
#endif
#ifndef PROFILING_GMP_ENABLED
#define PROFILING_GMP_ENABLED 0
#endif
#ifndef SMALL_FFT_STEPS_TIMING_ENABLED
#define SMALL_FFT_STEPS_TIMING_ENABLED 0
#endif

#include "cpu_timer.h"
#include "gfpf_arithmetic_decl.h"
#include "gfpf_gmp_fft_decl.h"
#include "gfpf_gmp_tools_decl.h"
#include "gfpf_six_step_fft_decl.h"
#include "gfpf_types.h"
#include "small_prime_field_fft.h"

#endif /* FINITEFIELDS_GFPF_SUPPORT_H */
