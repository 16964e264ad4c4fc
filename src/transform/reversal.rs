//! The bit-reversal permutation of elements, in place and block by block, as for [words](word::reversal).

use super::copy;
use crate::kernel::engine::Engine;
use crate::kernel::word;
use crate::runtime::threads::Workers;
use crate::simd::{Columns, bit_reverse, prefetch};

/// The side of a block: its rows are several cache lines, and two blocks stay in the first cache.
fn side(words: usize) -> usize {
    if words <= 8 { 16 } else { 4 }
}

/// The words of work space.
pub fn work(words: usize) -> usize {
    side(words).pow(2) * words
}

/// For a power of two of elements, at least 16.
pub fn permute(engine: &Engine, x: &mut [u64], workers: &mut Workers) {
    let words = engine.shape.words;
    if words == 1 && x.len() >= word::tree::MIN_LENGTH {
        return word::reversal::permute(engine.backend, x, workers);
    }
    let side = side(words).min(1 << ((x.len() / words).ilog2() / 2));
    let (stride, width) = (x.len() / side, side * words);
    workers.for_each(Columns::new(x, stride).split_mirrored(width), |saved, (mut block, mut mirror)| {
        for row in 0..side {
            prefetch(block.row(row));
            prefetch(mirror.as_mut().map_or(&[], |mirror| mirror.row(row)));
        }
        for row in 0..side {
            for (column, x) in block.row(row).chunks_exact(words).enumerate() {
                copy(
                    &mut saved[bit_reverse(column, side) * width + bit_reverse(row, side) * words..][..words],
                    x,
                );
            }
        }
        for (row, saved) in saved.chunks_exact(width).take(side).enumerate() {
            let Some(mirror) = &mut mirror else {
                block.row(row).copy_from_slice(saved);
                continue;
            };
            for (column, x) in mirror.row(row).chunks_exact(words).enumerate() {
                copy(&mut block.row(bit_reverse(column, side))[bit_reverse(row, side) * words..][..words], x);
            }
            mirror.row(row).copy_from_slice(saved);
        }
    });
}
