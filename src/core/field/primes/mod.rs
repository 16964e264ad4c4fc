//! Primality tests, a table of generalized Fermat primes, and a sieve for finding more.

mod primality;
mod sieve;
mod table;

pub use primality::{is_prime, is_word_prime};
pub use sieve::Sieve;
pub use table::{CHOSEN, Chosen, SUCCESSORS};

/// The logarithm of the least power of two that is not below `length`.
pub fn ceil_log(length: usize) -> usize {
    (usize::BITS - length.saturating_sub(1).leading_zeros()) as usize
}

/// The first prime of the table with p > 2^bits and transforms of at least `length` elements.
pub fn choose(bits: usize, length: usize) -> Option<Chosen> {
    let two_adicity = |prime: &Chosen| prime.k * prime.r.trailing_zeros() as usize;
    CHOSEN.into_iter().find(|prime| prime.bits >= bits && two_adicity(prime) >= ceil_log(length))
}
