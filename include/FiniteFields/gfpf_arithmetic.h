/* BPAS's other name for this header. */

#include "gfpf_arithmetic_decl.h"
