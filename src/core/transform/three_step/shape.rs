//! How a length is cut into slabs and rows.

use crate::kernel::Shape;
use crate::tuning::{L2_WORDS, TABLE_WORDS};

/// A twiddle table may exceed [`TABLE_WORDS`] if it is at most a rank's share of the vector divided by this number.
const TABLE_FRACTION: usize = 12;
/// With fewer rows in a slab, a plane is too large a part of the vector to copy, and a column of the second step is too
/// short to repay preparing its factor w^(f*c).
const MIN_ROWS: usize = 8;

/// The estimated products for each element in the transform of a column of length `len`, with a penalty for outgrowing
/// the second-level cache. Products that every cut has are left out.
fn layers(shape: &Shape, len: usize) -> f64 {
    let radix_log = shape.max_radix.ilog2();
    let log = len.ilog2();
    let twiddled = log.saturating_sub(1) / radix_log;
    let words = len * shape.group_words();
    // Before a short last pass, more of the factors are shifts.
    let spared = if twiddled > 0 { 1.2 / f64::from(1 << (log - twiddled * radix_log)) } else { 0.0 };
    f64::from(twiddled) - spared + 0.7 * (words as f64 / L2_WORDS as f64).log2().max(0.0)
}

/// The dimensions of a three-step transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SlabCut {
    /// A: the number of slabs, and the length of a row. It is at least the lanes, and at most the square root of the
    /// length.
    pub side: usize,
    /// Whether a twiddle factor between the steps is applied as two products, from two small tables instead of one
    /// large one.
    pub is_split: bool,
}

impl SlabCut {
    /// The cut of least estimated cost for a transform that `ranks` ranks share. `len` is at least the square of the
    /// lanes.
    pub fn new(shape: &Shape, len: usize, ranks: usize) -> Self {
        let budget = TABLE_WORDS.max(len / ranks * shape.words / TABLE_FRACTION);
        let cut = |log: u32| Self {
            side: 1 << log,
            is_split: (len >> log) / shape.shift_order * shape.entry_words > budget,
        };
        let cost = |&Self { side, is_split }: &Self| {
            let rows = len / side / side;
            let own_factor = if rows <= shape.max_radix { 1.0 } else { 0.2 } + 4.0 / rows as f64;
            // Many rows far apart are slow to walk.
            let walk = side as f64 / 1024.0;
            2.0 * (layers(shape, side) + f64::from(u8::from(is_split)))
                + layers(shape, rows)
                + own_factor
                + walk
        };
        // If the ranks are not a power of two, each needs several groups of slabs for the shares to be about equal.
        let least = shape.lanes * ranks.next_power_of_two() * if ranks.is_power_of_two() { 1 } else { 4 };
        let most = (len / MIN_ROWS).max(shape.lanes.pow(2)).ilog2() / 2;
        (least.ilog2().min(most)..=most)
            .map(cut)
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .expect("not empty")
    }
}

/// Whether a transform is long enough for three steps, and more than one base case.
pub fn serves(shape: &Shape, len: usize) -> bool {
    len >= shape.lanes.pow(2) && len > shape.shift_order
}

/// Whether three steps beat the four-step transform, whose table and columns outgrow the cache from this length on. The
/// second step must be long enough to have twiddle factors, which w^(f*c) can join.
pub fn is_faster(shape: &Shape, len: usize) -> bool {
    let least = if shape.lanes > 4 { 1 << 15 } else { 1 << 18 };
    len >= least && len >= shape.max_radix.saturating_pow(3)
}
