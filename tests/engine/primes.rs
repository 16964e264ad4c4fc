//! The Fermat primes under test, as (r, k).

#[path = "../headers/listed.rs"]
mod listed;

use rug::Integer;
use rug::integer::IsPrime;
use rug::ops::Pow;

const fn bit(i: u32) -> u64 {
    1 << i
}

/// The paper's two tables.
pub const PAPER: [(u64, usize); 10] = [
    (bit(63) + bit(53), 2),
    (bit(50).wrapping_neg(), 4),
    (bit(63) + bit(34), 8),
    (bit(62) + bit(36), 16),
    (bit(62) + bit(56), 32),
    (bit(63) - bit(40), 64),
    (bit(28).wrapping_neg(), 128),
    (bit(59) + bit(16), 8),
    (bit(58) + bit(10), 16),
    (bit(56) + bit(21), 32),
];

pub fn listed(k: usize) -> impl Iterator<Item = u64> {
    listed::RADIX_BITS[k.ilog2() as usize - 1].into_iter().map(|bits| bits.into_iter().map(bit).sum())
}

/// The largest radix up to `most` that is a multiple of `step` and makes a prime.
pub fn radix_below(most: u64, step: u64, k: usize) -> u64 {
    let is_prime = |&r: &u64| (Integer::from(r).pow(k as u32) + 1u32).is_probably_prime(24) != IsPrime::No;
    (1..=most / step).rev().map(|multiple| multiple * step).find(is_prime).unwrap()
}
