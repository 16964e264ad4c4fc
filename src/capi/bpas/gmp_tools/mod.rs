//! gfpf_gmp_tools_decl.h.

pub mod conversions;
mod elements;
pub mod roots;
mod sundries;
