//! small_prime_field_fft.h.

mod arithmetic;
pub mod tables;
pub mod transforms;
