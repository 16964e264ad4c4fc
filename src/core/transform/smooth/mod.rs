//! Transforms whose length has only small prime factors, and is not a power of two.

mod cosets;
mod gathered;

use super::Direction;
use crate::error::Result;
use crate::field::word::roots::prime_factors;
use crate::kernel::engine::Engine;
use crate::kernel::smooth::{MAX_RADIX, SPARE_GROUPS};
use crate::kernel::{Bundle, Shape};
use crate::tuning::SMOOTH_BURST_WORDS;
use cosets::Cosets;
use gathered::Gathered;
use std::sync::Arc;

pub enum Smooth {
    Cosets(Cosets),
    Gathered(Gathered),
}

impl Smooth {
    pub fn serves(len: usize) -> bool {
        prime_factors(len as u64).iter().all(|&factor| factor <= MAX_RADIX as u64)
    }

    /// For an engine with no twin.
    pub fn new(engine: &Arc<Engine>, len: usize, root: &[u64]) -> Result<Self> {
        match Cosets::serves(engine, len) {
            true => Cosets::new(engine, len, root).map(Self::Cosets),
            false => Gathered::new(engine, len, root).map(Self::Gathered),
        }
    }

    /// For canonical elements, which are written only once nothing can fail.
    pub fn apply(&self, x: &mut [u64], direction: Direction) -> Result<()> {
        match self {
            Self::Cosets(method) => method.apply(x, direction),
            Self::Gathered(method) => method.apply(x, direction),
        }
    }
}

/// For so many `groups` of columns of `rows` elements. It stays in the first cache.
fn bundle(shape: &Shape, rows: usize, groups: usize) -> Bundle {
    let most = (SMOOTH_BURST_WORDS / shape.parked_words())
        .min(4 * SMOOTH_BURST_WORDS / (rows * shape.parked_words()))
        .max(1);
    let columns = (1..=most).rfind(|&columns| groups.is_multiple_of(columns)).expect("1 divides");
    Bundle { columns, pitch: (rows + SPARE_GROUPS) * shape.group_words() }
}
