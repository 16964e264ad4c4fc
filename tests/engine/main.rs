//! The Rust interface against GMP, on every back end that the CPU has.

mod choice;
mod elements;
mod integers;
mod oracle;
mod polynomials;
mod primes;
mod refusals;
mod shapes;
mod transforms;
