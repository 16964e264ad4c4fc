//! How a length is cut into slabs and rows.

use crate::kernel::Shape;

/// A longer column, with its factors and the data that it came from, outgrows the second cache.
const CACHED_WORDS: usize = 1 << 16;
/// Tables of this size are always allowed, and so are those of this fraction of the vector.
const TABLE_WORDS: usize = 1 << 19;
const TABLE_FRACTION: usize = 16;
/// With fewer rows, a plane is too much of the vector to be copied, and a column too short to repay its own factor.
const MIN_ROWS: usize = 8;

/// The products for each element of a column's transform, beyond those that do not depend on the cut.
fn layers(shape: &Shape, len: usize) -> f64 {
    let (radix_log, log) = (shape.max_radix.ilog2(), len.ilog2());
    let (twiddled, words) = (log.saturating_sub(1) / radix_log, len * shape.group_words());
    // Before a short last pass, more of the factors are shifts.
    let spared = if twiddled > 0 { 1.2 / f64::from(1 << (log - twiddled * radix_log)) } else { 0.0 };
    f64::from(twiddled) - spared + 0.7 * (words as f64 / CACHED_WORDS as f64).log2().max(0.0)
}

/// The best number of slabs for a length of at least the square of the lanes. It is `least` or more, if that leaves
/// enough rows.
pub fn side(shape: &Shape, len: usize, least: usize) -> usize {
    let most = (len / MIN_ROWS).max(shape.lanes.pow(2)).ilog2() / 2;
    let cost = |side: usize| {
        let (rows, table) = (len / side / side, len / side / shape.shift_order * shape.entry_words);
        let excess = table as f64 / TABLE_WORDS.max(len * shape.words / TABLE_FRACTION) as f64;
        let own_factor = if rows <= shape.max_radix { 1.0 } else { 0.2 } + 4.0 / rows as f64;
        // Many rows far apart are slow to walk.
        let walk = side as f64 / 1024.0;
        2.0 * layers(shape, side) + layers(shape, rows) + own_factor + walk + 2.0 * excess.log2().max(0.0)
    };
    let logs = least.max(shape.lanes).next_power_of_two().ilog2().min(most)..=most;
    logs.map(|log| 1 << log).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).expect("not empty")
}

/// Whether three steps beat two halves, whose table and columns then outgrow the cache. The second step must have twiddle
/// factors for its own factor to join.
pub fn is_faster(shape: &Shape, len: usize) -> bool {
    let least = if shape.lanes > 4 { 1 << 15 } else { 1 << 17 };
    len >= least && len > shape.max_radix.saturating_pow(3)
}
