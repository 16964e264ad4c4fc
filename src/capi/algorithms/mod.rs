//! The paper's algorithms as printed, one a file. Plans and polynomial products do not use them.

pub mod aligned_root;
pub mod base_case;
pub mod crt;
pub mod fft_product;
pub mod integer_product;
mod lazy_negacyclic;
pub mod lhc;
pub mod negacyclic;
pub mod ring_transform;
pub mod signed_digits;
pub mod stride;
pub mod twiddle;
pub mod word_block;
