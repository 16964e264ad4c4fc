/* BPAS's other name for this header. */

#include "gfpf_gmp_tools_decl.h"
