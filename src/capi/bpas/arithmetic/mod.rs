//! gfpf_arithmetic_decl.h.

mod digits;
pub mod elements;
mod product_steps;
mod setup;
mod words;
