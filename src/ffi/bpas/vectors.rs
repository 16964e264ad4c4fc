//! What the transforms on elements, on integers and on words share, under the contract of
//! [`crate::ffi::pointers`].

use super::access::product;
use super::printing::milliseconds_since;
use crate::error::Result;
use crate::ffi::pointers::{Output, vector, vector_mut};
use crate::ffi::statusless::arguments::count;
use crate::paper::stride;
use std::ffi::c_int;
use std::time::Instant;

/// Writes to `out` the stride permutation L(m, n) of each block of `input`, which it may overlap.
pub unsafe fn permute_blocks(
    out: *mut u64,
    input: *const u64,
    [blocks, m, n]: [c_int; 3],
    words: usize,
) -> Result<()> {
    let total = product([("blocks", blocks), ("m", m), ("n", n)])?;
    let (m, n, out) = (count("m", m)?, count("n", n)?, Output::new(out, total, words)?);
    // SAFETY: the contract.
    let (input, out) = unsafe { (out.separate("the input", input, total)?, out.open("the output")?) };
    if total > 0 {
        for (out, input) in out.chunks_exact_mut(m * n * words).zip(input.chunks_exact(m * n * words)) {
            stride::permute(out, input, m, n, words);
        }
    }
    Ok(())
}

/// For each place i*J + j of a block, the entry ij mod J of the table and the power ij / J of the radix.
pub fn twiddle_exponents(K: usize, J: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..K).flat_map(move |i| (0..J).map(move |j| (i * j % J, i * j / J)))
}

/// Runs the two stages of a twiddle step on `total` elements, and notes their times and counts where
/// these are not NULL.
pub unsafe fn profile_twiddle<T>(
    (times, counts): (*mut f32, *mut c_int),
    total: usize,
    make_factors: impl FnOnce() -> Result<T>,
    multiply: impl FnOnce(T) -> Result<()>,
) -> Result<()> {
    let (time_slots, count_slots) = (2 * usize::from(!times.is_null()), 2 * usize::from(!counts.is_null()));
    // SAFETY: the contract; one reference is alive at a time.
    unsafe {
        vector("times", times, time_slots, 1)?;
        vector("counts", counts, count_slots, 1)?;
        let start = Instant::now();
        let factors = make_factors()?;
        let first = milliseconds_since(start);
        multiply(factors)?;
        let durations = [first as f32, (milliseconds_since(start) - first) as f32];
        vector_mut("times", times, time_slots, 1)?.copy_from_slice(&durations[..time_slots]);
        for count in vector_mut("counts", counts, count_slots, 1)? {
            *count = count.wrapping_add(total as c_int);
        }
    }
    Ok(())
}
