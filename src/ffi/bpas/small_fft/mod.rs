//! small_prime_field_fft.h.

mod arithmetic;
mod tables;
pub mod transforms;
