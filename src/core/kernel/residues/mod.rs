//! Between numbers of several words and their residues modulo word primes, with one number to a lane.
//!
//! Each way is the product of a constant matrix with the number's pieces.

mod carries;
mod cofactors;
mod combine;
mod matrix;
mod reduce;
mod words;

pub use combine::{Combiner, Target};
pub use matrix::{LaneMultiplier, MAX_ROWS};
pub use reduce::Reducer;
pub use words::WordCombiner;

use crate::simd::prefetch;

/// A prime is below 2^50, so a residue is two pieces of this many bits.
const PIECE_BITS: u64 = 25;
const PIECE_MASK: u64 = (1 << PIECE_BITS) - 1;
const HALF_MASK: u64 = u32::MAX as u64;
/// The bits of a limb for [`LaneMultiplier::Wide`].
const LIMB_BITS: u64 = 52;

/// How many groups go through each step together, an even number: enough to hide the latency of a step, and few enough to
/// stay in the first cache.
fn batch(primes: usize) -> usize {
    (24 / primes).clamp(1, 8) * 2
}

/// The limbs of so many words, for [`LaneMultiplier::Wide`].
#[inline(always)]
fn limb_count(words: usize) -> usize {
    (64 * words).div_ceil(LIMB_BITS as usize)
}

/// Prefetches the batch of a plane that comes two after the batch of `len` words at `at`.
#[inline(always)]
fn prefetch_ahead(plane: &[u64], at: usize, len: usize) {
    prefetch(plane.get(at + 2 * len..at + 3 * len).unwrap_or_default());
}

/// The first words of pairs that cover a number of at least two words. For an odd length, the last two pairs overlap.
#[inline(always)]
fn pair_starts(words: usize) -> impl Iterator<Item = usize> {
    (0..words.div_ceil(2)).map(move |pair| (2 * pair).min(words - 2))
}
