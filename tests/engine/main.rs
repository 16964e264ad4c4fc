//! The Rust interface against GMP, on every back end that the CPU has.

mod algebra;
mod choice;
mod classical;
mod distributed;
mod divisors;
mod elements;
mod factoring;
mod integer_algebra;
mod integer_oracle;
mod integer_products;
mod integers;
mod oracle;
mod polynomials;
mod primes;
mod refusals;
mod shapes;
mod short_jobs;
mod subresultants;
mod threads;
mod transforms;
mod values;
