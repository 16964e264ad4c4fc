//! Transforms whose length has only small prime factors, and is not a power of two.

mod cosets;
mod gathered;

pub use cosets::Cosets;
pub use gathered::Gathered;

use crate::field::word::roots::prime_factors;
use crate::kernel::smooth::{MAX_RADIX, SPARE_GROUPS};
use crate::kernel::{Bundle, Shape};
use crate::tuning::SMOOTH_BURST_WORDS;

/// Whether every prime factor of `len` has a butterfly.
pub fn serves(len: usize) -> bool {
    prime_factors(len as u64).iter().all(|&factor| factor <= MAX_RADIX as u64)
}

/// The bundle for a matrix of `rows` rows of `groups` groups. Its columns divide `groups`, and it stays in the
/// first-level cache.
fn bundle(shape: &Shape, rows: usize, groups: usize) -> Bundle {
    let most = (SMOOTH_BURST_WORDS / shape.parked_words())
        .min(4 * SMOOTH_BURST_WORDS / (rows * shape.parked_words()))
        .max(1);
    let columns = (1..=most).rfind(|&columns| groups.is_multiple_of(columns)).expect("1 divides");
    Bundle { columns, pitch: (rows + SPARE_GROUPS) * shape.group_words() }
}
