//! gfpf_gmp_fft_decl.h.

pub mod arithmetic;
mod transforms;
