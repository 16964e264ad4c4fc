//! The Rust interface against GMP, on every back end that the CPU has.

mod elements;
mod oracle;
mod polynomials;
mod primes;
mod refusals;
mod transforms;
