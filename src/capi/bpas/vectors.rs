//! What the transforms on elements, on integers and on words share.

use super::access::product;
use super::printing::milliseconds_since;
use crate::algorithms::stride;
use crate::error::Result;
use crate::pointers::{Memory, Out, Pointer};
use crate::statusless::arguments::count;
use std::ffi::c_int;
use std::time::Instant;

/// Writes to `out` the stride permutation L(m, n) of each block of `input`, which it may overlap.
pub fn permute_blocks(
    mem: &mut Memory,
    out: Out<u64>,
    input: impl Pointer<u64>,
    [blocks, m, n]: [c_int; 3],
    words: usize,
) -> Result<()> {
    let total = product([("blocks", blocks), ("m", m), ("n", n)])?;
    let m = count("m", m)?;
    let n = count("n", n)?;
    let out = mem.output(out, total, words)?;
    let input = out.separate("the input", input, total)?;
    let out = out.open("the output")?;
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
pub fn profile_twiddle<T>(
    mem: &mut Memory,
    (times, counts): (Out<f32>, Out<c_int>),
    total: usize,
    make_factors: impl FnOnce(&Memory) -> Result<T>,
    multiply: impl FnOnce(&mut Memory, T) -> Result<()>,
) -> Result<()> {
    let (time_slots, count_slots) = (2 * usize::from(!times.is_null()), 2 * usize::from(!counts.is_null()));
    mem.vector("times", times, time_slots, 1)?;
    mem.vector("counts", counts, count_slots, 1)?;
    let start = Instant::now();
    let factors = make_factors(mem)?;
    let first = milliseconds_since(start);
    multiply(mem, factors)?;
    let durations = [first as f32, (milliseconds_since(start) - first) as f32];
    mem.vector_mut("times", times, time_slots, 1)?.copy_from_slice(&durations[..time_slots]);
    for count in mem.vector_mut("counts", counts, count_slots, 1)? {
        *count = count.wrapping_add(total as c_int);
    }
    Ok(())
}
