//! The Fermat primes under test, as (r, k).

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

/// The set bits of the radices of BPAS's lists, for k = 2, 4, ..., 256.
#[rustfmt::skip]
const LISTED: [[[u32; 3]; 10]; 8] = [
    [[60, 58, 20], [60, 57, 35], [60, 57, 31], [60, 57, 28], [60, 57, 24],
     [60, 57, 7], [60, 56, 45], [60, 53, 3], [60, 52, 34], [60, 52, 27]],
    [[59, 58, 11], [59, 58, 1], [59, 57, 2], [59, 56, 39], [59, 56, 26],
     [59, 56, 21], [59, 56, 1], [59, 54, 9], [59, 52, 15], [59, 51, 41]],
    [[59, 57, 39], [59, 57, 28], [59, 52, 49], [59, 51, 16], [59, 50, 48],
     [59, 45, 7], [59, 41, 23], [59, 40, 28], [59, 40, 10], [59, 32, 10]],
    [[58, 55, 45], [58, 53, 12], [58, 50, 16], [58, 50, 5], [58, 48, 37],
     [58, 48, 29], [58, 44, 16], [58, 41, 15], [58, 36, 24], [58, 34, 33]],
    [[58, 55, 17], [58, 54, 47], [58, 46, 42], [58, 44, 35], [58, 39, 27],
     [58, 31, 30], [58, 29, 22], [58, 25, 2], [58, 16, 3], [58, 12, 1]],
    [[57, 56, 11], [57, 49, 15], [57, 47, 30], [57, 29, 1], [57, 3, 1],
     [56, 26, 19], [56, 15, 9], [55, 53, 11], [55, 40, 10], [55, 19, 17]],
    [[57, 52, 20], [57, 19, 1], [57, 14, 3], [54, 53, 27], [52, 34, 20],
     [52, 28, 21], [51, 38, 11], [50, 42, 5], [50, 41, 9], [50, 38, 18]],
    [[56, 26, 1], [55, 49, 16], [55, 47, 7], [55, 20, 9], [54, 40, 18],
     [54, 2, 1], [53, 42, 14], [53, 40, 16], [53, 23, 4], [52, 31, 5]],
];

pub fn listed(k: usize) -> impl Iterator<Item = u64> {
    LISTED[k.ilog2() as usize - 1].into_iter().map(|bits| bits.into_iter().map(bit).sum())
}

/// The largest radix up to `most` that is a multiple of `step` and makes a prime.
pub fn radix_below(most: u64, step: u64, k: usize) -> u64 {
    let is_prime = |&r: &u64| (Integer::from(r).pow(k as u32) + 1u32).is_probably_prime(24) != IsPrime::No;
    (1..=most / step).rev().map(|multiple| multiple * step).find(is_prime).unwrap()
}
